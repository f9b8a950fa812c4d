// Builds dist/: ESM for Node and for browsers, and type declarations. `--no-types` is the quick build.
// It prints nothing on standard output, which `npm pack --json` and `npm start` need for themselves.
import { build } from 'esbuild';
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compiledPlugin } from './compiler/plugin.mjs';
import { buildViewer } from './scripts/build-viewer.mjs';
import { wgslPlugin } from './shaders/plugin.mjs';

const root = dirname(fileURLToPath(import.meta.url));
const dist = join(root, 'dist');

// A checked build traps where compiled code reads beyond an array. It is for tests.
const compiled = compiledPlugin(process.env.HYPERPLANES_CHECKED && { isChecked: true });

const NODE = {
  entryPoints: { node: 'src/node.ts', io: 'src/io/node/index.ts', cli: 'src/cli/main.ts' },
  outdir: dist,
  platform: 'node',
  target: 'node20',
  external: ['webgpu', 'commander', 'three'],
  plugins: [compiled, wgslPlugin.esbuild],
};

const BROWSER = {
  outdir: join(dist, 'browser'),
  chunkNames: '[name]-[hash]',
  platform: 'browser',
  target: 'es2022',
  external: ['three'],
  minify: true,
  sourcemap: true,
};

/** Leaves imports of src/errors.ts and src/index.ts to their own bundles, so that a page has one error class and one core. */
const linkBundles = {
  name: 'link-bundles',
  setup: (build) =>
    build.onResolve({ filter: /^\.[./]*\/(errors|index)\.js$/ }, ({ path, resolveDir }) =>
      dirname(join(resolveDir, path)) === join(root, 'src')
        ? { path: `./${basename(path)}`, external: true }
        : undefined,
    ),
};

const LINKED = { ...BROWSER, plugins: [linkBundles, wgslPlugin.esbuild] };

const BUNDLES = [
  NODE,
  { ...BROWSER, entryPoints: { errors: 'src/errors.ts' } },
  { ...LINKED, entryPoints: { index: 'src/index.ts' } },
  { ...LINKED, entryPoints: { wasm: 'src/index.ts' }, plugins: [compiled, ...LINKED.plugins] },
  {
    ...LINKED,
    entryPoints: {
      io: 'src/io/index.ts',
      paper: 'src/paper-tools/index.ts',
      three: 'src/three/index.ts',
      worker: 'src/worker/index.ts',
    },
  },
  // One file with no imports, since Vite bundles a worker as an IIFE, which cannot be split. src/worker/link.ts names it.
  { ...BROWSER, entryPoints: { 'fit-worker': 'src/worker/script.ts' }, splitting: false },
];

// These merge with whichever WebGPU types a consumer has, or stand in for them. A reference to @webgpu/types would clash
// with the DOM library of TypeScript 6, and fail without a DOM library.
const WEBGPU_NAMES =
  'declare global {\n    interface GPUBuffer {}\n    interface GPUDevice {}\n}\n';

async function bundle(options) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    // laz-perf's binary goes into a chunk of JavaScript, which any bundler can take further.
    loader: { '.wasm': 'binary' },
    define: { WASM_EMBEDDED: 'true' },
    plugins: [wgslPlugin.esbuild],
    logLevel: 'warning',
    write: false,
    ...options,
  });
  return outputFiles;
}

async function declarations() {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram(fileNames, {
    ...options,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: join(dist, 'types'),
  });
  const files = [];
  const emitted = program.emit(undefined, (path, text) => {
    files.push({
      path: join(path),
      text: /\bGPU(Buffer|Device)\b/.test(text) ? text + WEBGPU_NAMES : text,
    });
  });
  const errors = [...ts.getPreEmitDiagnostics(program), ...emitted.diagnostics];
  if (errors.length === 0) return files;
  throw new Error(ts.formatDiagnostics(errors, ts.createCompilerHost(options)));
}

/** Renames into place, so that a program running from dist/ never sees half a file. */
function write({ path, text }) {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  renameSync(draft, path);
}

function removeAllBut(files) {
  const kept = new Set(files.map(({ path }) => path));
  for (const entry of readdirSync(dist, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (
      entry.isFile() &&
      !kept.has(path) &&
      !path.endsWith('.tmp') &&
      !path.startsWith(join(dist, 'viewer'))
    )
      rmSync(path, { force: true });
  }
}

try {
  const full = !process.argv.includes('--no-types');
  const files = (await Promise.all([...BUNDLES.map(bundle), full ? declarations() : []])).flat();
  files.forEach(write);
  if (full) removeAllBut(files);
  await buildViewer();
} catch (error) {
  // esbuild has printed its own errors.
  if (!error.errors) console.error(error.message);
  process.exitCode = 1;
}
