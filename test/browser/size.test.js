// What a page that calls `fit` really downloads.
/* global load */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { dist, useLibraryPage } from './library-page.js';

const library = useLibraryPage();

test.each(['webgpu', 'cpu'])(
  'a default fit on %s downloads at most 100 kB gzipped, with no reader and no Node code',
  async (backend) => {
    const { requests } = library.server;
    const planes = await library.page.evaluate(async (backend) => {
      const [{ fit }, { house }] = await Promise.all([
        load('hyperplanes'),
        load('/examples/house.js'),
      ]);
      return (await fit(house(20), { backend })).hyperplanes.length;
    }, backend);
    expect(planes).toBe(7);
    const files = requests
      .filter((path) => path.startsWith('/dist/'))
      .map((path) => join(dist, path.slice('/dist/'.length)));
    const sizes = files.map((file) => gzipSync(readFileSync(file), { level: 9 }).length);
    const total = sizes.reduce((sum, size) => sum + size);
    console.log(`A fit on ${backend} downloads ${total} bytes gzipped, in ${files.length} files.`);
    expect(total).toBeLessThanOrEqual(100_000);
    const sources = files.flatMap(
      (file) => JSON.parse(readFileSync(`${file}.map`, 'utf8')).sources,
    );
    expect(sources.join()).toContain('src/methods/robust/');
    expect(sources.filter((source) => /src\/(node|cli|io\/(?!read\/index))/.test(source))).toEqual(
      [],
    );
    for (const file of files)
      expect(readFileSync(file, 'utf8')).not.toMatch(
        /["'`]node:|\brequire\(|\bprocess\.|\bBuffer\.(from|alloc)/,
      );
  },
);
