// For each test, an empty page that can import the built package by name.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { launch, openPage, root, serve } from './support.js';

export const dist = join(root, 'dist', 'browser');

const imports = {
  hyperplanes: '/dist/index.js',
  three: '/three/three.module.js',
  ...Object.fromEntries(
    ['io', 'paper', 'three', 'wasm', 'worker'].map((name) => [
      `hyperplanes/${name}`,
      `/dist/${name}.js`,
    ]),
  ),
};
// Vitest rewrites `import()` in a test file, in the functions that are sent to the page too.
const PAGE = `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>
<script>globalThis.load = (name) => import(name);</script>`;

/** The fields are there once a test runs. What is written to `folder` is served at the root. The page has `load(name)` for `import()`. With `shared`, one page serves all the tests. */
export function useLibraryPage({ shared = false } = {}) {
  const library = {};
  beforeAll(async () => {
    library.folder = mkdtempSync(join(tmpdir(), 'hyperplanes-page-'));
    writeFileSync(join(library.folder, 'index.html'), PAGE);
    library.server = await serve({
      '/': library.folder,
      '/dist/': dist,
      '/examples/': join(root, 'examples'),
      '/three/': join(root, 'node_modules/three/build'),
    });
    library.browser = await launch();
  });
  beforeEach(async () => {
    library.server.requests.length = 0;
    if (!shared || !library.page)
      Object.assign(library, await openPage(library.browser, library.server.url));
  });
  afterEach(async () => {
    if (!shared) await library.page.close();
    expect(library.problems).toEqual([]);
  });
  afterAll(async () => {
    await library.browser?.close();
    await library.server?.close();
    rmSync(library.folder, { recursive: true, force: true });
  });
  return library;
}

/** The share of equal labels once the planes are paired off, since planes of nearly equal count may swap places. */
export function agreementInAnyOrder(a, b) {
  const overlaps = new Map();
  a.forEach((label, i) =>
    overlaps.set(`${label} ${b[i]}`, (overlaps.get(`${label} ${b[i]}`) ?? 0) + 1),
  );
  const [pairedA, pairedB] = [new Set(['-1']), new Set(['-1'])];
  let agreed = overlaps.get('-1 -1') ?? 0;
  for (const [pair, count] of [...overlaps].sort(([, x], [, y]) => y - x)) {
    const [inA, inB] = pair.split(' ');
    if (pairedA.has(inA) || pairedB.has(inB)) continue;
    pairedA.add(inA);
    pairedB.add(inB);
    agreed += count;
  }
  return agreed / a.length;
}
