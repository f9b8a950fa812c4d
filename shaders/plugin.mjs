// Turns a .wgsl file into a module whose default export takes the shader's parameters and returns its source.
// Besides wgsl-preprocessor's `#if ${...}`, `#elif`, `#else` and `#endif`, a file may hold:
//   ${name}, ${name > 3}     a parameter, or an expression of parameters and numbers
//   #include "other.wgsl"    another file, given the same parameters
//   #for k < ${count}        the lines up to #endfor, once for each k from 0
import { readFile } from 'node:fs/promises';

const INCLUDE = /^#include "(.+)"$/gm;
const FOR = /^#for (\w+) < \$\{(.+)\}$/gm;

function templateModule(source) {
  // Comments may hold backticks, and indents only lengthen the download. Names and lines stay, for a driver's error messages.
  const code = source.replace(/\r| *\/\/.*|^ +/gm, '');
  const expressions = code.match(/(?<=\$\{)[^}]*/g) ?? [];
  const parameters = new Set(
    expressions.flatMap((expression) => expression.match(/\b[a-z]\w*/gi) ?? []),
  );
  const imports = [];
  const unrolled = code
    .replace(FOR, '$${Array.from({ length: $2 }, (_, $1) => wgsl`')
    .replace(/^#endfor$/gm, "`).join('')}");
  const body = unrolled.replace(INCLUDE, (_, path) => {
    const name = `$include${imports.length}`;
    imports.push(`import ${name} from './${path}';`);
    return `\${${name}($all)}`;
  });
  return `import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';
${imports.join('\n')}
export default ($all) => {
  const { ${[...parameters].join(', ')} } = $all;
  return wgsl\`${body}\`;
};`;
}

const load = async (path) => templateModule(await readFile(path, 'utf8'));

/** The same loader in the form that each tool wants. */
export const wgslPlugin = {
  esbuild: {
    name: 'wgsl',
    setup: (build) =>
      build.onLoad({ filter: /\.wgsl$/ }, async ({ path }) => ({ contents: await load(path) })),
  },
  vite: { name: 'wgsl', load: (path) => (path.endsWith('.wgsl') ? load(path) : undefined) },
};
