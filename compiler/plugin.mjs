// An esbuild plugin. It replaces each module that is named compiled.ts by calls into one WebAssembly module.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = fileURLToPath(new URL('../src', import.meta.url));
const [GLUE, BINARY, PLAIN] = ['compiled:glue', 'compiled:binary', '?plain'];

const findBarrels = () =>
  readdirSync(SOURCES, { recursive: true })
    .filter((path) => basename(path) === 'compiled.ts')
    .map((path) => join(SOURCES, path))
    .sort();

/** `options` are those of `compile`. */
export function compiledPlugin(options, barrels = findBarrels()) {
  let compiling;
  const compiled = () =>
    (compiling ??= import('./compile.mjs').then(({ compile }) => compile(barrels, options)));
  return {
    name: 'compiled',
    setup(build) {
      build.onResolve({ filter: /^compiled:/ }, ({ path }) => ({ path, namespace: 'compiled' }));
      build.onLoad({ filter: /./, namespace: 'compiled' }, async ({ path }) => {
        const { binary, boundary } = await compiled();
        if (path === BINARY) return { contents: binary, loader: 'binary' };
        const plain = barrels.map((barrel) => barrel + PLAIN);
        const contents = boundary.source(plain, join(SOURCES, 'node/arena.ts'), BINARY);
        return { contents, resolveDir: SOURCES };
      });
      build.onLoad({ filter: /compiled\.ts$/ }, async ({ path, suffix }) => {
        if (!barrels.includes(path)) return undefined;
        if (suffix === PLAIN) return { contents: readFileSync(path), loader: 'ts', resolveDir: dirname(path) };
        const names = (await compiled()).names[barrels.indexOf(path)];
        return { contents: `export { ${names} } from '${GLUE}';` };
      });
    },
  };
}
