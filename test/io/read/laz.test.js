import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compileLazPerf } from '../../../src/io/read/laz/laz-perf.js';
import { DecoderPool } from '../../../src/io/read/laz/pool.js';
import { readPoints } from '../../../src/io/read/node.js';
import { las, surveyRows } from './files.js';
import { expectFault, positions, read } from './helpers.js';
import { laz, OCTREE } from './laz-file.js';

const chunksOf = (...counts) =>
  surveyRows(counts.length).map((point, k) => ({ point, count: counts[k] }));

function expectChunks({ positions }, chunks) {
  let at = 0;
  for (const { point, count } of chunks) {
    const run = positions.subarray(at, (at += 3 * count));
    expect(run.every((value, k) => value === point[k % 3])).toBe(true);
  }
  expect(positions).toHaveLength(at);
}

test('laz-perf is the build whose private memory the host knows', () => {
  const binary = readFileSync(createRequire(import.meta.url).resolve('laz-perf/lib/laz-perf.wasm'));
  const advice =
    'Check `cursor` in src/io/read/laz/laz-perf.ts against this build, then update the hash.';
  expect(createHash('sha256').update(binary).digest('hex'), advice).toBe(
    '9c1802bc31b567dd4aa1ce9ab010e7e51e095dc42af8379b474ae6f221a9327f',
  );
});

test('chunks keep their order across workers, and around one too large to hold', async () => {
  const chunks = chunksOf(5, 50_000, 1, 600_000, 20_000, 3, 9000);
  expectChunks(await read(laz(chunks)), chunks);
});

test('a worker decodes by itself, and this thread takes over where none starts', async () => {
  const bytes = laz(chunksOf(4));
  const chunk = bytes.subarray(bytes.readUInt32LE(96) + 8, -8);
  const task = { bytes: chunk, count: 4, pointFormat: 6, recordLength: 30 };
  const own = { decode: () => 'here' };
  const pools = [await compileLazPerf(), () => 'cannot be posted'].map(
    (module) => new DecoderPool(module, own),
  );
  for (const pool of pools) pool.grow(1);
  const [away, here] = await Promise.all(pools.map((pool) => pool.decode(task)));
  for (const pool of pools) pool.stop();
  expect(away.records.subarray(90, 102)).toEqual(new Uint8Array(chunk.subarray(0, 12)));
  expect(here).toBe('here');
});

test('LAS 1.5 is read, but not with items of version 4', async () => {
  const chunks = chunksOf(2, 3);
  expectChunks(await read(laz(chunks, { minor: 5 })), chunks);
  await expectFault(read(laz(chunks, { minor: 5, version: 4 })), 'unsupported-format', /version 4/);
});

test('a count left at 0 comes from the chunks', async () => {
  const chunks = chunksOf(2, 3);
  const points = await read(laz(chunks).fill(0, 247, 255));
  expectChunks(points, chunks);
  expect(points.warnings).toEqual([expect.stringContaining('Read the 5 points')]);
});

describe('a part of COPC', () => {
  const [root, corner, , , , above] = OCTREE.map(({ point }) => point);
  const box = { min: [500_000, 4_000_000], max: [500_300, 4_000_300] };

  test('by box and by depth', async () => {
    const bytes = laz(OCTREE);
    expect(await positions(bytes, { box })).toEqual([...corner, ...above]);
    expect(await positions(bytes, { box: { min: corner, max: root } })).toEqual([
      ...root,
      ...corner,
    ]);
    expect(await positions(bytes, { depth: 0 })).toEqual(root);
    expect(await read(bytes, { box, depth: 0 })).toMatchObject({
      positions: new Float64Array(),
      warnings: [expect.stringContaining('No point lies in the box')],
    });
  });

  test('plain LAS has a box but no depth, and other formats neither', async () => {
    const plain = las([root, corner]);
    expect(await positions(plain, { box })).toEqual(corner);
    await expectFault(read(plain, { depth: 1 }), 'invalid-option', /needs COPC/);
    await expectFault(read('1 2 3', { box }), 'invalid-option', /needs LAS/);
    await expectFault(
      read(plain, { box: { min: [1, 1], max: [0, 2] } }),
      'invalid-option',
      /box must/,
    );
  });

  test('pages that lead round in a circle are refused', () => {
    const bytes = laz(OCTREE);
    bytes.copy(bytes, bytes.length - 32, bytes.length - 10 * 32, bytes.length - 9 * 32);
    return expectFault(read(bytes, { depth: 1 }), 'invalid-file', /hierarchy is damaged/);
  });

  describe('at a URL', () => {
    const FILE = laz(
      OCTREE.map((node, k) => ({ ...node, count: [0, 1, 5].includes(k) ? 1 : 1e6 })),
    );
    let [sent, origin] = [0, ''];
    const server = createServer(({ url, method, headers }, response) => {
      if (url.startsWith('/absent')) return response.writeHead(404).end();
      const range = url.startsWith('/no-ranges') ? null : /(\d+)-(\d+)/.exec(headers.range ?? '');
      const whole = url === '/small' ? laz(OCTREE) : FILE;
      const body = range ? whole.subarray(Number(range[1]), Number(range[2]) + 1) : whole;
      if (url !== '/no-ranges-or-size') response.setHeader('Content-Length', body.length);
      if (range && url !== '/hidden-size')
        response.setHeader('Content-Range', `bytes ${range[0]}/${whole.length}`);
      if (url === '/changing') response.setHeader('Last-Modified', String(sent));
      if (method === 'GET') sent += body.length;
      response.writeHead(range ? 206 : 200).end(body);
    });
    beforeAll(async () => {
      await once(server.listen(0, '127.0.0.1'), 'listening');
      origin = `http://127.0.0.1:${server.address().port}`;
    });
    afterAll(() => server.close().closeAllConnections());

    test.each(['/a.copc.laz', '/hidden-size'])(
      '%s sends only the nodes in the box',
      async (path) => {
        sent = 0;
        const points = await readPoints(origin + path, { box });
        expect([...points.positions]).toEqual([...corner, ...above]);
        expect(sent).toBeLessThan(FILE.length / 8);
      },
    );

    test('a whole file, or a small one, needs no ranges', async () => {
      expect(await positions(new URL('/no-ranges', origin), { depth: 0 })).toEqual(root);
      expectChunks(await read(new URL('/small', origin)), OCTREE);
    });

    test.each([
      ['/no-ranges-or-size', /range requests/],
      ['/changing', /changed while/],
      ['/absent?token=secret', /\/absent: cannot be read: the server answered 404/],
    ])('%s is refused', (path, message) =>
      expectFault(readPoints(origin + path, { box }), 'file-access', message),
    );
  });
});
