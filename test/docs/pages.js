// The manual's pages, each split into its prose and its code blocks, and the blocks of the released manual.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../browser/support.js';

const FENCED = /^ *```(\w*).*\n([^]*?)^ *```$/gm;

export function readPage(name) {
  const text = readFileSync(join(root, name), 'utf8');
  const blocks = [...text.matchAll(FENCED)].map(({ 1: language, 2: code, index }) => ({
    place: `${name}:${text.slice(0, index).split('\n').length}`,
    language,
    code,
  }));
  return { name, prose: text.replace(FENCED, ''), blocks };
}

export const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].map(readPage);

/** The first rule that fits says where a block runs. Only the first two excuse one. */
const RULES = [
  ['output', ({ language }) => language === 'text'],
  // Starting, testing and benchmarking a checkout. Only the scripts' names are checked.
  [
    'checkout',
    ({ language, code }) =>
      language === 'sh' &&
      code
        .trim()
        .split('\n')
        .every((line) => /^(npm (start|test|run)\b|node bench\/)/.test(line)),
  ],
  ['shell', ({ language }) => language === 'sh'],
  ['python', ({ language }) => language === 'python'],
  [
    'browser',
    ({ language, code }) =>
      language === 'js' &&
      /Worker|hyperplanes\/three|\b(device|matrixWorld|href|document)\b/.test(code),
  ],
  ['node', ({ language }) => language === 'js'],
  ['unknown', () => true],
];

/** A released example must keep working. Those that today's manual still has run only once. */
const today = pages.flatMap(({ blocks }) => blocks);
const released = readPage('test/release/manual.md').blocks.filter(({ code }) =>
  today.every((block) => block.code !== code),
);

/** Rows for `test.for`: each block's place and code. */
export const blocksFor = (runner) =>
  [...today, ...(runner === 'checkout' ? [] : released)]
    .filter((block) => RULES.find(([, fits]) => fits(block))[0] === runner)
    .map(({ place, code }) => [place, code]);
