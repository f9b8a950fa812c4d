// An esbuild plugin. It replaces each module whose name ends in compiled.ts by calls into one WebAssembly module.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deserialize, serialize } from 'node:v8';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = join(ROOT, 'src');
const [GLUE, BINARY, PLAIN] = ['compiled:glue', 'compiled:binary', '?plain'];

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => /\.(ts|mjs)$/.test(path))
    .sort()
    .map((path) => join(folder, path));

/** It takes some seconds, so the last result is kept for as long as no source changes. */
async function compileOrRecall(barrels, options) {
  const inputs = [...filesIn(SOURCES), ...filesIn(join(ROOT, 'compiler')), ...barrels];
  const hash = createHash('sha256').update(JSON.stringify([barrels, options]));
  for (const path of [...inputs, createRequire(import.meta.url).resolve('delaunator')])
    hash.update(readFileSync(path));
  const key = hash.digest('hex');
  const cache = join(ROOT, 'node_modules/.cache/hyperplanes-compiled');
  const last = existsSync(cache) && deserialize(readFileSync(cache));
  if (last.key === key) return last;
  const { binary, boundary, names } = (await import('./compile.mjs')).compile(barrels, options);
  const glue = boundary.source(
    barrels.map((barrel) => barrel + PLAIN),
    BINARY,
  );
  // A checked build is for tests, which would only wait for it.
  const small = options?.isChecked ? binary : (await import('./optimise.mjs')).optimised(binary);
  const result = { key, binary: small, glue, names };
  if (options) return result;
  mkdirSync(dirname(cache), { recursive: true });
  writeFileSync(`${cache}.${process.pid}`, serialize(result));
  renameSync(`${cache}.${process.pid}`, cache);
  return result;
}

/** `options` are those of `compile`. */
export function compiledPlugin(
  options,
  barrels = filesIn(SOURCES).filter((path) => path.endsWith('compiled.ts')),
) {
  let compiling;
  const compiled = () => (compiling ??= compileOrRecall(barrels, options));
  return {
    name: 'compiled',
    setup(build) {
      build.onResolve({ filter: /^compiled:/ }, ({ path }) => ({ path, namespace: 'compiled' }));
      build.onLoad({ filter: /./, namespace: 'compiled' }, async ({ path }) => {
        const { binary, glue } = await compiled();
        return path === BINARY
          ? { contents: binary, loader: 'binary' }
          : { contents: glue, resolveDir: SOURCES };
      });
      build.onLoad({ filter: /\.ts$/ }, async ({ path, suffix }) => {
        if (!barrels.includes(path)) return undefined;
        if (suffix === PLAIN)
          return { contents: readFileSync(path), loader: 'ts', resolveDir: dirname(path) };
        const names = (await compiled()).names[barrels.indexOf(path)];
        return { contents: `export { ${names} } from '${GLUE}';` };
      });
    },
  };
}
