import { defineConfig } from 'vitest/config';
import { wgslPlugin } from './shaders/plugin.mjs';

// Long sweeps over seeds run only under `npm run test:seeds`.
const NODE_TESTS = process.env.HYPERPLANES_SEEDS
  ? 'test/**/*.{test,sweep}.js'
  : 'test/**/*.test.js';

export default defineConfig({
  plugins: [wgslPlugin.vite],
  test: {
    // Dawn is a native addon that does not survive in worker threads. A software adapter uses every core by itself.
    pool: 'forks',
    maxWorkers: 2,
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: 'node', include: [NODE_TESTS], exclude: ['test/browser/**'] },
      },
      { extends: true, test: { name: 'browser', include: ['test/browser/**/*.test.js'] } },
    ],
  },
});
