// The benchmark reaches inside the library, so it is bundled from the sources.
import { build } from 'esbuild';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compiledPlugin } from '../../compiler/plugin.mjs';
import { wgslPlugin } from '../../shaders/plugin.mjs';

export const benchPath = (...path) => join(fileURLToPath(new URL('..', import.meta.url)), ...path);

let scratch;

/** A path in this run's own folder, which goes when the run ends. It is in the checkout, so that a bundle finds `webgpu`. */
export function scratchPath(name) {
  if (!scratch) {
    mkdirSync(benchPath('out'), { recursive: true });
    scratch = mkdtempSync(benchPath('out', 'run-'));
    process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
    process.once('SIGINT', () => process.exit(130));
  }
  return join(scratch, name);
}

export async function bundle(entry, name, options) {
  const outfile = scratchPath(name);
  const common = {
    bundle: true,
    format: 'esm',
    target: 'es2022',
    external: ['webgpu'],
    plugins: [compiledPlugin(), wgslPlugin.esbuild],
  };
  await build({ ...common, entryPoints: [benchPath(entry)], outfile, ...options });
  return outfile;
}
