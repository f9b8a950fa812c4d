// ESLint rules for the imports within src/. Those of types count, and so do dynamic ones.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const SOURCES = fileURLToPath(new URL('../src', import.meta.url));

const nameOf = (file) => relative(SOURCES, file).replaceAll(sep, '/');
const topOf = (file) => nameOf(file).split('/')[0];

/** The files of src/ that `file` imports, each with the place in `text` that names it. */
function importsOf(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({
      target: resolve(dirname(file), fileName.replace(/\.js$/, '.ts')),
      pos,
    }))
    .filter(({ target }) => topOf(target) !== '..' && existsSync(target));
}

/** A rule that reports each import against which `faultOf(file, target, options)` has something to say. */
const importRule = (faultOf) => ({
  meta: { type: 'problem', schema: false },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, options } = context;
      for (const { target, pos } of importsOf(filename, sourceCode.text)) {
        const message = faultOf(filename, target, options);
        if (message) context.report({ loc: sourceCode.getLocFromIndex(pos), message });
      }
    },
  }),
});

function againstLayers(file, target, layers) {
  const [from, to] = [topOf(file), topOf(target)];
  const depthOf = (name) => layers.findIndex((layer) => layer.includes(name));
  const unlisted = [from, to].find((name) => depthOf(name) < 0);
  if (unlisted) return `Give src/${unlisted} a layer in eslint.config.js and docs/architecture.md.`;
  if (from !== to && depthOf(to) <= depthOf(from))
    return `src/${from} may import only from lower layers, and src/${to} is in none of them.`;
}

/** The files through which `from` imports `goal`, or undefined. Since imports run down the layers, a circle stays in one folder. */
function routeBetween(from, goal, seen = new Set()) {
  if (from === goal) return [goal];
  if (seen.has(from) || topOf(from) !== topOf(goal)) return undefined;
  seen.add(from);
  for (const { target } of importsOf(from, readFileSync(from, 'utf8'))) {
    const rest = routeBetween(target, goal, seen);
    if (rest) return [from, ...rest];
  }
}

function inCircle(file, target) {
  const route = routeBetween(target, file);
  return route && `Imports run in a circle: ${[file, ...route].map(nameOf).join(' > ')}.`;
}

export const importRules = {
  rules: { layers: importRule(againstLayers), 'no-circles': importRule(inCircle) },
};
