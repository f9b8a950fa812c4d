import { build } from 'esbuild';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll } from 'vitest';
import { wgslPlugin } from '../../shaders/plugin.mjs';

export const pathTo = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

// Under a folder named dist, whose modules the test runner leaves as they are.
const parent = pathTo('node_modules/.cache/dist');
mkdirSync(parent, { recursive: true });
export const folder = mkdtempSync(join(parent, 'compiled-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Bundles a module's source for Node, and loads it. */
export async function bundled(name, contents, plugins) {
  const outfile = join(folder, `${name}.mjs`);
  await build({
    stdin: { contents, resolveDir: pathTo('.') },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    loader: { '.wasm': 'binary' },
    plugins: [...plugins, wgslPlugin.esbuild],
    logLevel: 'silent',
  });
  return import(pathToFileURL(outfile).href);
}
