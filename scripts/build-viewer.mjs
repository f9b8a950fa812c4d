// Builds the viewer: a static site whose URLs are all relative, with three.js bundled in.
import { build } from 'esbuild';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compiledPlugin } from '../compiler/plugin.mjs';
import { wgslPlugin } from '../shaders/plugin.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

export async function buildViewer(outdir = join(root, 'dist/viewer')) {
  const { outputFiles } = await build({
    absWorkingDir: join(root, 'src/viewer'),
    entryPoints: {
      index: 'index.html',
      icon: 'icon.svg',
      style: 'style/style.css',
      main: 'main.ts',
      worker: 'worker/worker.ts',
    },
    outdir,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    loader: { '.wasm': 'binary', '.html': 'copy', '.svg': 'copy' },
    define: { WASM_EMBEDDED: 'true' },
    plugins: [compiledPlugin(), wgslPlugin.esbuild],
    minify: true,
    logLevel: 'warning',
    write: false,
  });
  const chunks = join(outdir, 'chunks');
  mkdirSync(chunks, { recursive: true });
  for (const { path, contents } of outputFiles) writeFileSync(path, contents);
  for (const stale of readdirSync(chunks).map((name) => join(chunks, name))) {
    if (!outputFiles.some(({ path }) => path === stale)) rmSync(stale, { force: true });
  }
}
