import { existsSync, readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readPoints } from '../../../src/io/read/index.js';
import { encoded, labelledPoints, parseLas, resultOf, SEEDED } from './support.js';

const STANDARD_SIZES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const labelsFor = (count, shift = 0) =>
  Int32Array.from({ length: count }, (_, i) => ((i + shift) % 7) - 1);
const copy = (source, labels) => encoded(resultOf(labels), { format: 'las', source });

describe('a new file', () => {
  test('carries its date and the coordinate system', async () => {
    const wkt = 'LOCAL_CS["Site",UNIT["foot",0.3048]]';
    const heightUnit = { name: 'foot', metres: 0.3048 };
    for (const crs of [{ epsg: 26915, heightUnit }, { wkt }]) {
      const bytes = await encoded(
        { ...resultOf([0]), crs },
        { format: 'las', points: [[1, 2, 3]] },
      );
      expect((await readPoints(bytes)).crs).toMatchObject(crs);
      const age = Date.now() - Date.UTC(bytes.readUInt16LE(92), 0, bytes.readUInt16LE(90));
      expect([age >= 0, age < 86_460_000]).toEqual([true, true]);
    }
  });

  test('reads back within half a step, with its labels and colours', () => {
    const cases = fc
      .tuple(fc.constantFrom(1e-6, 1, 1e4), fc.constantFrom(0, -4.2e6))
      .chain(([size, shift]) =>
        fc.tuple(
          fc.constant(size),
          labelledPoints(
            [2, 3],
            fc.double({ min: 0, max: size, noNaN: true }).map((value) => value + shift),
          ),
        ),
      );
    return fc.assert(
      fc.asyncProperty(cases, async ([size, { points, result }]) => {
        const bytes = await encoded(result, { format: 'las', points });
        const { step, labels, bounds, end } = parseLas(bytes);
        const { positions, colors } = await readPoints(bytes);
        expect([labels, end]).toEqual([result.labels, bytes.length]);
        expect(step).toBeLessThanOrEqual(Math.max(1e-8, 3e-9 * size));
        positions.forEach((value, k) => {
          const wanted =
            k % 3 < points.dim ? points.positions[Math.floor(k / 3) * points.dim + (k % 3)] : 0;
          expect(Math.abs(value - wanted)).toBeLessThanOrEqual(step / 2 + 1e-15 * Math.abs(wanted));
        });
        const along = (axis) => positions.filter((_, k) => k % 3 === axis);
        expect(bounds).toEqual(
          [0, 1, 2].flatMap((axis) => [Math.max(...along(axis)), Math.min(...along(axis))]),
        );
        if (points.colors?.some(Boolean)) expect(colors).toEqual(points.colors);
      }),
      SEEDED,
    );
  });

  test('says what it could not keep', async () => {
    const warnings = [];
    const points = [
      [0, 0, 0],
      [NaN, 1, 1],
      [1e12, 0, 0],
    ];
    const bytes = await encoded(resultOf([0, -1, 1]), {
      format: 'las',
      points,
      onWarning: (message) => warnings.push(message),
    });
    expect([...parseLas(bytes).labels]).toEqual([0, 1]);
    expect(warnings).toEqual([
      expect.stringMatching(/1 of the points are left out/),
      expect.stringMatching(/rounds them to 1000/),
    ]);
  });

  test('is made where the source is not LAS', async () => {
    const options = { format: 'las', points: [[1, 2, 3]] };
    expect(await encoded(resultOf([0]), { ...options, source: Buffer.from('1 2 3\n') })).toEqual(
      await encoded(resultOf([0]), options),
    );
  });
});

function record(user, id, data, headerSize = 54) {
  const head = Buffer.alloc(headerSize);
  head.write(user, 2);
  head.writeUInt16LE(id, 18);
  head.writeUInt16LE(data.length, 20);
  return Buffer.concat([head, data]);
}

/** A LAS file of arbitrary bytes, with a CRS, and `spare` undescribed bytes after the `fields` ([name, type, size]). */
function lasFile({ minor, format, fields = [], spare = 0, count = 3, fill = [1] }) {
  const descriptors = Buffer.alloc(192 * fields.length);
  fields.forEach(([name, type], k) =>
    descriptors.fill(type, 192 * k + 2, 192 * k + 3).write(name, 192 * k + 4),
  );
  const vlrs = [
    record('LASF_Projection', 2112, Buffer.from('PROJCS["Somewhere"]')),
    ...(fields.length ? [record('LASF_Spec', 4, descriptors)] : []),
  ];
  const size = STANDARD_SIZES[format] + fields.reduce((sum, field) => sum + field[2], spare);
  const header = Buffer.alloc([227, 227, 227, 235, 375][minor]);
  const start = Buffer.concat([header, ...vlrs]).length;
  const waveforms = minor >= 3 ? [record('LASF_Spec', 65_535, Buffer.from('waveforms'), 60)] : [];
  const evlrs = [
    ...(minor === 4 ? [record('someone', 7, Buffer.from('more'), 60)] : []),
    ...waveforms,
  ];
  header.write('LASF');
  header.set([1, minor], 24);
  header.writeUInt16LE(header.length, 94);
  header.writeUInt32LE(start, 96);
  header.writeUInt32LE(vlrs.length, 100);
  header[104] = format;
  header.writeUInt16LE(size, 105);
  header.writeUInt32LE(format < 6 ? count : 0, 107);
  for (let k = 0; k < 3; k++) header.writeDoubleLE(0.01, 131 + 8 * k);
  if (minor >= 3) {
    header[6] = 2;
    header.writeBigUInt64LE(
      BigInt(start + count * size + (minor === 4 ? evlrs[0].length : 0)),
      227,
    );
  }
  if (minor === 4) {
    header.writeBigUInt64LE(BigInt(start + count * size), 235);
    header.writeUInt32LE(evlrs.length, 243);
    header.writeBigUInt64LE(BigInt(count), 247);
  }
  return Buffer.concat([header, ...vlrs, Buffer.alloc(count * size, Buffer.from(fill)), ...evlrs]);
}

const others = ({ vlrs, evlrs }) =>
  [...vlrs, ...evlrs]
    .filter(
      ({ user, id }) =>
        !(user === 'LASF_Spec' && id === 4) && user !== 'copc' && user !== 'laszip encoded',
    )
    .map(({ user, id, data }) => [user, id, data.toString('hex')]);

describe('a copy of a LAS input', () => {
  test('keeps every field and record, and a second fit reuses the label field', () => {
    const files = fc.integer({ min: 0, max: 4 }).chain((minor) =>
      fc.record({
        minor: fc.constant(minor),
        format: fc.nat([1, 1, 3, 5, 10][minor]),
        fields: fc.subarray([
          ['gain', 3, 2],
          ['direction', 29, 12],
          ['time', 10, 8],
        ]),
        spare: fc.constantFrom(0, 3, 300),
        count: fc.integer({ min: 1, max: 50 }),
        fill: fc.uint8Array({ minLength: 37, maxLength: 37 }),
      }),
    );
    return fc.assert(
      fc.asyncProperty(files, async (file) => {
        const source = lasFile(file);
        const bytes = await copy(source, labelsFor(file.count));
        const [before, after] = [source, bytes].map(parseLas);
        expect(after.labels).toEqual(labelsFor(file.count));
        expect(after.points.map((point) => point.subarray(0, -4))).toEqual(before.points);
        expect(after.fields.slice(0, file.fields.length)).toEqual(before.fields);
        expect(others(after)).toEqual(others(before));
        expect(bytes.subarray(107, 227)).toEqual(source.subarray(107, 227));
        if (file.minor >= 3)
          expect(String(bytes.subarray(Number(bytes.readBigUInt64LE(227)) + 60))).toBe('waveforms');
        expect(await copy(new Blob([bytes]), labelsFor(file.count, 3))).toEqual(
          await copy(source, labelsFor(file.count, 3)),
        );
      }),
      SEEDED,
    );
  });

  test("replaces another program's narrower field of the same name", async () => {
    const source = lasFile({
      minor: 2,
      format: 0,
      fields: [
        ['plane', 1, 1],
        ['gain', 3, 2],
      ],
      fill: Array.from({ length: 23 }, (_, k) => k),
    });
    const { fields, labels, points } = parseLas(await copy(source, labelsFor(3)));
    expect(fields).toEqual([
      { name: 'plane', type: 6, at: 20 },
      { name: 'gain', type: 3, at: 24 },
    ]);
    expect([labels, [...points[2].subarray(24)]]).toEqual([labelsFor(3), [21, 22]]);
  });

  test('refuses the labels of other points', async () => {
    await expect(copy(lasFile({ minor: 2, format: 0 }), labelsFor(4))).rejects.toMatchObject({
      code: 'invalid-points',
    });
  });

  const folder = new URL('../../../../shared/data/formats/', import.meta.url);
  test('keeps the points and the CRS of public LAS, LAZ and COPC files', async ({ skip }) => {
    if (!existsSync(folder)) skip('../shared is absent');
    const names = readdirSync(folder).filter((name) => /\.la[sz]$/.test(name));
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) {
      const source = readFileSync(new URL(name, folder));
      const { positions, colors } = await readPoints(source);
      const bytes = await copy(source, labelsFor(positions.length / 3));
      const [read, after] = [await readPoints(bytes), parseLas(bytes)];
      expect(Buffer.from(read.positions.buffer).equals(Buffer.from(positions.buffer)), name).toBe(
        true,
      );
      expect(read.colors?.join(), name).toBe(colors?.join());
      expect(after.labels.join(), name).toBe(labelsFor(positions.length / 3).join());
      expect(others(after), name).toEqual(others(parseLas(source)));
      expect(
        [...after.vlrs, ...after.evlrs].filter(({ user }) => /copc|laszip/.test(user)),
        name,
      ).toEqual([]);
    }
  });
});
