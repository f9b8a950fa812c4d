import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { readLasHeader } from '../../../src/io/read/las/header.js';
import { readCompression, tabledChunks } from '../../../src/io/read/laz/chunks.js';
import { readPoints, streamPoints } from '../../../src/io/read/node.js';
import { openSource } from '../../../src/io/read/source.js';
import { las, surveyRows } from './files.js';
import { expectFault, noPublicFiles, publicFile } from './helpers.js';

const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const same = (a, b) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer));
const ROWS = surveyRows(120_000);
const POSITIONS = new Float64Array(ROWS.flat());
const BYTES = las(ROWS);
const PATH = saved('scan.las', BYTES);

async function* refilledBuffer() {
  const buffer = Buffer.alloc(7001);
  for (let at = 0; at < BYTES.length; at += buffer.length)
    yield buffer.subarray(0, BYTES.copy(buffer, 0, at));
}

async function collect(stream) {
  const chunks = [];
  for await (const { positions } of stream.read()) chunks.push(positions);
  return {
    chunks: chunks.length,
    positions: new Float64Array(chunks.flatMap((chunk) => [...chunk])),
  };
}

test.each(
  Object.entries({
    'a path': () => PATH,
    'a URL': () => pathToFileURL(PATH),
    'an ArrayBuffer': () => new Uint8Array(BYTES).buffer,
    'a File': () => new File([BYTES], 'scan.las'),
    'a web stream': () => new Blob([BYTES]).stream(),
    'a Node stream': () => Readable.from([BYTES.subarray(0, 5), BYTES.subarray(5)]),
    'a producer that refills one buffer': refilledBuffer,
  }),
)('reads %s, with progress', async (_, source) => {
  const fractions = [];
  expect(
    same(
      (await readPoints(source(), { onProgress: (fraction) => fractions.push(fraction) }))
        .positions,
      POSITIONS,
    ),
  ).toBe(true);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0] < 1, fractions.at(-1)]).toEqual([true, 1]);
});

test('an abort rejects with its reason, even on a stalled stream', async () => {
  const [reading, waiting] = [new AbortController(), new AbortController()];
  await expect(
    readPoints(PATH, { signal: reading.signal, onProgress: () => reading.abort('enough') }),
  ).rejects.toBe('enough');
  const stalled = new ReadableStream({
    pull: () => void setTimeout(() => waiting.abort('enough')),
  });
  await expect(readPoints(stalled, { signal: waiting.signal })).rejects.toBe('enough');
});

test('what cannot be read is named', async () => {
  await expectFault(
    readPoints(join(folder, 'absent.las')),
    'file-access',
    /absent\.las: there is no such file/,
  );
  await expectFault(readPoints(folder), 'file-access', /folder/);
  await expectFault(readPoints(Readable.from(['1 2 3'])), 'file-access', /string, not bytes/);
  await expectFault(readPoints(42), 'invalid-option', /takes a File/);
  await expectFault(readPoints(PATH, { colums: [] }), 'invalid-option', /"colums"/);
  await expectFault(readPoints(PATH, { format: 'dwg' }), 'invalid-option', /format is "dwg"/);
});

test('a stream gives the same points on every pass, until its file changes', async () => {
  const stream = await streamPoints(saved('changing.las', BYTES));
  expect(stream).toMatchObject({ dim: 3, count: ROWS.length, format: 'las' });
  for (const { chunks, positions } of [await collect(stream), await collect(stream)])
    expect(chunks > 1 && same(positions, POSITIONS)).toBe(true);
  saved('changing.las', las(ROWS.slice(1)));
  await expectFault(collect(stream), 'file-access', /changed/);
});

test('a Blob streams, and text is held', async () => {
  const { chunks, positions } = await collect(await streamPoints(new Blob([BYTES])));
  expect(chunks > 1 && same(positions, POSITIONS)).toBe(true);
  const table = await collect(await streamPoints(saved('table.csv', '1,2\n')));
  expect([...table.positions]).toEqual([1, 2]);
});

describe('gzip', () => {
  test('holds any format, in one member or several', async () => {
    const members = Buffer.concat(
      [BYTES.subarray(0, 999), BYTES.subarray(999)].map((part) => gzipSync(part, { level: 1 })),
    );
    expect(same((await readPoints(saved('scan.las.gz', members))).positions, POSITIONS)).toBe(true);
    expect((await streamPoints(members)).count).toBe(ROWS.length);
    const obj = await readPoints(gzipSync('call a\nv 1 2 3\n'), { name: 'a.obj.gz' });
    expect(obj.format).toBe('obj');
  });

  test.each([65_530, 65_536, 65_540])('a member may start at byte %i', async (start) => {
    const stored = (length) => gzipSync(BYTES.subarray(0, length), { level: 0 });
    const length = 65_000 + start - stored(65_000).length;
    expect(stored(length)).toHaveLength(start);
    const members = [stored(length), gzipSync(''), gzipSync(BYTES.subarray(length))];
    expect(same((await readPoints(Buffer.concat(members))).positions, POSITIONS)).toBe(true);
  });

  test.each([1, 50])('%i false headers within a member do not end it', async (count) => {
    const bytes = Buffer.from(las(ROWS.slice(0, 100)));
    const stride = bytes.readUInt16LE(105);
    for (let k = 1; k <= count; k++) gzipSync('').copy(bytes, bytes.length - k * stride, 0, 10);
    const members = [gzipSync(bytes.subarray(0, 99)), gzipSync(bytes.subarray(99), { level: 0 })];
    expect(await readPoints(Buffer.concat(members))).toEqual(await readPoints(bytes));
  });

  test('a member that is damaged or cut short is refused, wherever it lies', async () => {
    const whole = gzipSync('1 2 3\n'.repeat(50));
    const wrongSum = whole.map((byte, at) => (at === whole.length - 6 ? ~byte : byte));
    for (const bad of [wrongSum, whole.subarray(0, -3), whole.subarray(0, 14)])
      for (const members of [
        [bad, whole, whole],
        [whole, bad, whole],
        [whole, whole, bad],
      ])
        await expectFault(readPoints(Buffer.concat(members)), 'invalid-file', /gzip data is dam/);
  });

  test('a small file that unpacks to gigabytes is refused early', async () => {
    const member = gzipSync(Buffer.alloc(2 ** 24, '1 2 3\n'));
    const error = await readPoints(Buffer.concat(new Array(500).fill(member))).catch((e) => e);
    expect(error).toMatchObject({
      code: 'invalid-file',
      message: expect.stringContaining('more than 100 times'),
    });
    expect(Number(/byte (\d+)/.exec(error.message)[1])).toBeLessThan(20 * member.length);
  });

  test('inside gzip is refused', () =>
    expectFault(readPoints(gzipSync(gzipSync('1 2 3'))), 'unsupported-format', /Unpack/));
});

describe.skipIf(noPublicFiles)('public LAZ files', () => {
  test('LAZ and COPC hold the points and colours of their LAS twin', async () => {
    const [plain, laz, copc] = await Promise.all(
      ['simple.las', 'simple.laz', '1.2-with-color.copc.laz'].map((name) =>
        readPoints(publicFile(name)),
      ),
    );
    expect(laz).toEqual({ ...plain, format: 'laz' });
    const sorted = ({ positions, colors }) =>
      [...positions].map((value, at) => `${at % 3} ${value.toFixed(2)} ${colors[at]}`).sort();
    expect(sorted(copc)).toEqual(sorted(plain));
  });

  test("a file of several chunks streams, and stays within its header's bounds", async () => {
    const path = publicFile('autzen_trim.laz');
    const { positions } = await collect(await streamPoints(path));
    expect(same(positions, (await readPoints(path)).positions)).toBe(true);
    const header = readFileSync(path);
    const bounds = [179, 195, 211].map((at) => [
      header.readDoubleLE(at),
      header.readDoubleLE(at + 8),
    ]);
    expect(
      positions.every(
        (value, at) => value < bounds[at % 3][0] + 0.01 && value > bounds[at % 3][1] - 0.01,
      ),
    ).toBe(true);
    expect(positions).toHaveLength(330_000);
  });

  test('the chunk table gives what decoding from the front gives', async () => {
    const bytes = readFileSync(publicFile('../scans/pine-plot.laz'));
    const source = await openSource(bytes);
    const header = await readLasHeader(source);
    const chunks = await tabledChunks(source, header, await readCompression(source, header));
    expect(chunks).toHaveLength(31);
    const cut = bytes.subarray(0, chunks[30].start + chunks[30].length);
    expect(same((await readPoints(cut)).positions, (await readPoints(bytes)).positions)).toBe(true);
  });

  test('a count left at 0 comes from the counts by return', async () => {
    const bytes = readFileSync(publicFile('simple.laz')).fill(0, 107, 111);
    expect((await readPoints(bytes)).positions).toHaveLength(3 * 1065);
    await expectFault(readPoints(bytes.fill(0, 111, 131)), 'invalid-file', /counts no points/);
  });

  test('a box of COPC holds just the points that lie in it', async () => {
    const path = publicFile('1.2-with-color.copc.laz');
    const box = { min: [636_000, 850_000], max: [637_500, 852_000] };
    const all = (await readPoints(path)).positions;
    const inside = all.filter((_, at) =>
      [0, 1].every(
        (k) => all[at - (at % 3) + k] >= box.min[k] && all[at - (at % 3) + k] <= box.max[k],
      ),
    );
    expect(inside.length).toBeGreaterThan(300);
    expect((await readPoints(path, { box })).positions).toEqual(inside);
  });

  test('a file with no chunks reads too', async () => {
    const bytes = readFileSync(publicFile('simple.laz'));
    const start = bytes.readUInt32LE(96);
    const unchunked = Buffer.concat([
      bytes.subarray(0, start),
      bytes.subarray(start + 8, Number(bytes.readBigInt64LE(start))),
    ]);
    unchunked.writeUInt16LE(1, unchunked.indexOf('laszip encoded') + 52);
    expect(same((await readPoints(unchunked)).positions, (await readPoints(bytes)).positions)).toBe(
      true,
    );
  });

  test.each([1000, 1100, 4e9])('a header that counts %i of 1065 points is refused', (count) => {
    const bytes = readFileSync(publicFile('simple.laz'));
    bytes.writeUInt32LE(count, 107);
    return expectFault(readPoints(bytes), 'invalid-file', /do not match the count/);
  });
});
