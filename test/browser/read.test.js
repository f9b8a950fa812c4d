// The readers in a page: LAZ on workers, E57 from a Blob, gzip and a URL.
/* global load */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cartesian, e57 } from '../io/read/e57-file.js';
import { surveyRows } from '../io/read/files.js';
import { laz } from '../io/read/laz-file.js';
import { useLibraryPage } from './library-page.js';

const library = useLibraryPage();
const ROWS = surveyRows(5);

test.each([
  ['workers', 'worker-src blob:', 4],
  ['the page where workers are forbidden', "worker-src 'none'", 0],
])('LAZ is decoded by %s', async (_, policy, answers) => {
  writeFileSync(
    join(library.folder, 'a.laz'),
    laz(ROWS.map((point) => ({ point, count: 50_000 }))),
  );
  const read = await library.page.evaluate(async (content) => {
    const httpEquiv = 'Content-Security-Policy';
    document.head.append(Object.assign(document.createElement('meta'), { httpEquiv, content }));
    Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 });
    let answers = 0;
    globalThis.Worker = class extends Worker {
      constructor(url) {
        super(url);
        this.addEventListener('message', ({ data }) => (answers += data ? 1 : 0));
      }
    };
    const { readPoints } = await load('hyperplanes');
    const { positions } = await readPoints(new URL('a.laz', location.href));
    return { answers, firsts: [...positions.filter((_, at) => at % 150_000 < 3)] };
  }, policy);
  expect(read).toEqual({ answers, firsts: ROWS.flat() });
  // The browser reports each worker that it refuses.
  if (answers === 0) expect(library.problems.splice(0).join()).toMatch(/Content Security Policy/);
});

test('E57 streams from a Blob, also under gzip of several members', async () => {
  const bytes = e57([{ fields: cartesian('double'), rows: ROWS }]);
  const read = await library.page.evaluate(
    async (files) => {
      const { streamPoints } = await load('hyperplanes');
      const stream = await streamPoints(files.map((file) => new Blob([new Uint8Array(file)])));
      const all = [];
      for await (const { positions } of stream.read()) all.push(...positions);
      return all;
    },
    [[...bytes], [...gzipSync(bytes.subarray(0, 999)), ...gzipSync(bytes.subarray(999))]],
  );
  expect(read).toEqual([...ROWS, ...ROWS].flat());
});
