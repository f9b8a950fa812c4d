// Takes the comments, the spacing and the long names out of a shader template. Binding names stay: the host binds by them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('.', import.meta.url));

/** A directive's line, a substitution, a word or number, or one other character, after any spacing. */
const TOKEN = /(\s*)(#.*|\$\{[^}]*\}|\w+|\S)/g;
const DECLARED = /(?<=\b(?:fn|struct|alias|const|let|var(?:<[^>]*>)?) )\w+|\b\w+(?=:)/g;
const CALLABLE = /(?<=\b(?:fn|struct|alias) )\w+/g;
/** Swizzles, members of the built-in structures, and words that WGSL predeclares without reserving. */
const PREDECLARED = /^([xyzw]{1,4}|[rgba]{1,4}|exp|fract|whole|exchanged|old_value|read|write|storage|uniform|workgroup|private|function)$/;

const uncommented = (source) => source.replace(/\r|\/\/.*/g, '');

/** Every shader as one text. They include each other, so a name is shortened alike in all. */
function allShaders() {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.wgsl')).sort();
  return names.map((name) => uncommented(readFileSync(join(folder, name), 'utf8'))).join('\n');
}

export const bindingNames = (code = allShaders()) => code.match(/(?<=@binding\(\d+\) var(?:<.+?>)? )\w+/g) ?? [];

function shortNames(code) {
  const callable = new Set(code.match(CALLABLE));
  const builtIn = code.match(/\b\w+(?=[(<])/g).filter((name) => !callable.has(name));
  const kept = new Set([...bindingNames(code), ...builtIn, ...code.match(/\w+(?=\$\{)|(?<=@(builtin\()?)\w+/g)]);
  const uses = new Map(code.match(DECLARED).filter((name) => /^[a-z]/i.test(name) && !kept.has(name) && !PREDECLARED.test(name)).map((name) => [name, 0]));
  const taken = new Set();
  for (const word of code.match(/\w+/g)) {
    if (uses.has(word)) uses.set(word, uses.get(word) + 1);
    else taken.add(word);
  }
  // No keyword of WGSL is one letter, or a letter and a digit.
  const letters = [...'etnioscalurdhpfmgbvwyxkjqzETNIOSCALURDHPFMGBVWYXKJQZ'];
  const free = [...letters, ...letters.flatMap((letter) => [...'0123456789'].map((digit) => letter + digit))].filter((name) => !taken.has(name));
  return new Map([...uses].sort(([, a], [, b]) => b - a).map(([name], rank) => [name, free[rank] ?? name]));
}

/** Whether two tokens would read as one. A substitution may be any number, a negative one too. */
function wouldJoin(left, right) {
  const [end, start] = [left.startsWith('${') ? '0' : left.at(-1), right[0]];
  return (/\w/.test(end) && /[\w$]/.test(start)) || /^(-[-$>]|\+\+|&&|\|\||\/[/*]|<<|>>|[-+*/%&|^<>=!]=)$/.test(end + start);
}

let names;

export function minify(source) {
  names ??= shortNames(allShaders());
  // A shader in another folder may include these, and give a binding one of their names.
  const bound = bindingNames(source);
  let last = '';
  return uncommented(source).trim().replace(TOKEN, (_, spacing, token) => {
    const before = last;
    last = token;
    if (token.startsWith('#')) return `${before && !before.startsWith('#') ? '\n' : ''}${token.trim()}\n`;
    const name = (!bound.includes(token) && names.get(token)) || token;
    return (spacing && before && !before.startsWith('#') && wouldJoin(before, token) ? ' ' : '') + name;
  });
}
