import { describe, expect, test } from 'vitest';
import { checkPoints } from '../../src/points/check-points.js';
import { UNMAPPED } from '../../src/points/chunk.js';
import { findFrame } from '../../src/input/frame.js';
import { HostSource } from '../../src/input/host.js';
import { Random } from '../../src/math/random.js';
import { fit } from '../../src/node.js';
import { Parcel } from '../../src/worker/parcel.js';
import {
  agreement,
  corner,
  expectPlanes,
  expectStatistics,
  mapped,
  METHODS,
  QUICK,
  rowsOf,
  streamOf,
  transformed,
} from './support.js';

const scene = corner();
const onCpu = (points, options) => fit(points, { ...QUICK, backend: 'cpu', ...options });
const sourceOf = (points) => new HostSource(undefined, checkPoints(points).chunks);
const frameOf = (points) => findFrame(sourceOf(points), new Random(0));
/** A quarter turn about z, doubled in size and moved. */
const MATRIX = [0, 2, 0, 0, -2, 0, 0, 0, 0, 0, 2, 0, 100, 200, 300, 1];

describe('excluded points', () => {
  const positions = scene.positions.with(0, NaN);
  const cut = (excluded, from, to) => ({
    positions: positions.subarray(3 * from, 3 * to),
    dim: 3,
    excluded: excluded.subarray(from, to),
  });
  const halves = (excluded) => [cut(excluded, 0, 501), cut(excluded, 501, 1200)];
  const SHAPES = {
    'an array': (excluded) => cut(excluded, 0, 1200),
    chunks: (excluded) => ({ chunks: halves(excluded) }),
    'a stream': (excluded) => ({
      dim: 3,
      count: 1200,
      async *read() {
        yield* halves(excluded);
      },
    }),
  };
  // Where most points are left out, the fit holds only the others.
  test.each(Object.keys(SHAPES).flatMap((shape) => [2, 1].map((kept) => [shape, kept])))(
    'of %s get -1 and are not invalid, with %i planes kept',
    async (shape, kept) => {
      const wanted = scene.labels.map((label) => (kept === 2 ? label : 2 * (2 - label)));
      const excluded = Uint8Array.from(wanted, (label) => label >= kept);
      const { labels, invalid } = await onCpu(SHAPES[shape](excluded));
      expect(labels).toEqual(wanted.map((label, i) => (i === 0 || excluded[i] ? -1 : label)));
      expect(invalid).toBe(1);
    },
  );

  test('need a byte a point', () =>
    expect(onCpu({ ...scene, excluded: new Uint8Array(3) })).rejects.toThrow(
      /excluded must be a Uint8Array of 1200 bytes/,
    ));

  test('reach a worker, and stay with the caller', async () => {
    const excluded = Uint8Array.of(0, 1);
    const parcel = new Parcel(true, new AbortController().signal);
    const sent = await parcel.add({ positions: new Float32Array(4), dim: 2, excluded });
    expect(sent.excluded).toEqual(excluded);
    expect(parcel.buffers.includes(excluded.buffer)).toBe(false);
  });
});

test.each(['scan.las', new URL('file:///scan.las'), new Blob([])])(
  'a file in place of points leads to readPoints',
  (file) => expect(fit(file)).rejects.toThrow(/fit\(await readPoints\(/),
);

describe('shapes of input', () => {
  const cut = (from, to) => ({ positions: scene.positions.subarray(3 * from, 3 * to), dim: 3 });
  test.each([
    ['an array of arrays', rowsOf(scene)],
    ['f32', { positions: Float32Array.from(scene.positions), dim: 3 }],
    [
      'stride and offset',
      { ...mapped(scene, (point) => [NaN, 7, ...point, NaN]), stride: 6, offset: 2 },
    ],
    [
      'a last point with no padding',
      {
        positions: mapped(scene, (point) => [...point, 9]).positions.slice(0, -1),
        dim: 3,
        stride: 4,
      },
    ],
    ['chunks', { chunks: [cut(0, 0), cut(0, 1), cut(1, 700), cut(700, 700), cut(700, 1200)] }],
    ['a stream', streamOf(scene, 77)],
  ])('%s', async (_, input) => {
    const result = await onCpu(input);
    expectPlanes(result, scene.planes);
    expect(result.labels).toEqual(scene.labels);
  });

  test('a matrix moves the points, and the input stays as it was', async () => {
    const positions = scene.positions.slice();
    const result = await onCpu({ positions, dim: 3, matrix: MATRIX }, { window: 0.12 });
    expectPlanes(result, [
      { normal: [0, 0, 1], offset: 300 },
      { normal: [0, 1, 0], offset: 199 },
      { normal: [1, 0, 0], offset: 101 },
    ]);
    expectStatistics(
      result,
      mapped(scene, (point) => transformed(MATRIX, point)),
    );
    expect(positions).toEqual(scene.positions);
  });

  test('normals follow a shear, and count only where every chunk has them', async () => {
    const shear = [1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const bare = { positions: new Float32Array(3), dim: 3 };
    const flat = { ...bare, normals: Float32Array.of(0, 0, 1) };
    const normalsOf = async (...chunks) =>
      (await sourceOf({ chunks }).take(Uint32Array.of(1, 0), UNMAPPED)).normals;
    expect([...(await normalsOf(flat, { ...flat, matrix: shear }))]).toEqual(
      [-Math.SQRT1_2, 0, Math.SQRT1_2, 0, 0, 1].map((v) => expect.closeTo(v)),
    );
    expect(await normalsOf(flat, bare)).toBeUndefined();
  });
});

describe('leaving points out', () => {
  test('subset, in any order and with repeats; invalid points are counted all the same', async () => {
    const subset = [...scene.labels.keys()].filter((i) => scene.labels[i] > 0).reverse();
    const result = await onCpu(
      mapped(scene, (point, i) => (i ? point : [NaN, 0, 0])),
      { subset: [...subset, ...subset] },
    );
    expectPlanes(result, scene.planes.slice(1));
    expect(result.labels).toEqual(scene.labels.map((label) => label - 1));
    expect(result.invalid).toBe(1);
  });

  test.each([
    [{ min: [-1, -1, -Infinity], max: [1, 3, 0.2] }],
    [{ min: [-100.5, 49.5, -151], max: [-98.5, 50.5, -149.9], matrix: MATRIX }],
  ])('clip %j', async (clip) => {
    const result = await onCpu(scene, { clip });
    expectPlanes(result, scene.planes.slice(0, 1));
    expect([...result.labels]).toEqual(
      rowsOf(scene).map(([x, , z]) => (x <= 1 && z <= 0.2 ? 0 : -1)),
    );
  });

  test.each([0.1, 0.99])('a share of %d NaN or infinite', async (share) => {
    const count = Math.round(1200 / (1 - share));
    const positions = Float64Array.from(
      { length: 3 * count },
      (_, k) => [NaN, 1, 1, 2, Infinity, 2, 3, 3, -Infinity][k % 9],
    );
    const labels = new Int32Array(count).fill(-1);
    rowsOf(scene).forEach((point, i) => {
      const row = Math.floor((i * count) / 1200);
      positions.set(point, 3 * row);
      labels[row] = scene.labels[i];
    });
    expect(await onCpu({ positions, dim: 3 })).toMatchObject({ labels, invalid: count - 1200 });
  });
});

describe.each(['cpu', 'webgpu'])('awkward coordinates on %s', (backend) => {
  describe.each(METHODS)('%s', (_, options) => {
    test('UTM fits as the origin does', async () => {
      const far = mapped(scene, ([x, y, z]) => [x + 512_340, y + 5_403_210, z + 310]);
      const [here, there] = [
        await fit(scene, { ...options, backend }),
        await fit(far, { ...options, backend }),
      ];
      expect(agreement(here.labels, there.labels)).toBeGreaterThan(0.995);
      expectStatistics(there, far);
    });

    test.each([1e30, -1e300])('a stray at %d', async (stray) => {
      const result = await fit([...rowsOf(scene), [stray, 0, stray]], { ...options, backend });
      expectPlanes(result, scene.planes);
      expect([result.labels.at(-1), result.invalid]).toEqual([-1, 0]);
    });

    test('constant z', async () => {
      const result = await fit(
        mapped(scene, ([x, y]) => [x, y, 0.1]),
        { ...options, backend },
      );
      expectPlanes(result, [{ normal: [0, 0, 1], offset: 0.1 }], 1e-6);
    });
  });
});

describe('the frame', () => {
  test('ignores a heap of points at the origin', async () => {
    const positions = new Float64Array(3 * 1_000_000);
    positions.set(
      scene.positions.map((value) => value + 1000),
      3 * 500_000,
    );
    const { centre, unit } = await frameOf({ positions, dim: 3 });
    expect(Math.max(...centre.map((value) => Math.abs(value - 1000.5)))).toBeLessThan(1);
    expect([2, 4]).toContain(unit);
  });

  test('ignores a stray among five points', async () => {
    expect(
      (
        await frameOf([
          [0, 0],
          [1, 0],
          [0, 1],
          [1, 1],
          [1e30, 0],
        ])
      ).unit,
    ).toBe(1);
  });

  test('knows the rounding of f32, widened or not, and scaled by a matrix', async () => {
    const exact = scene.positions.map((value) => value + 5000);
    const step = async (positions, matrix) => {
      const { resolution, unit } = await frameOf({ positions, dim: 3, matrix });
      return resolution * unit;
    };
    expect(await step(Float32Array.from(exact))).toBe(2 ** -11);
    expect(await step(exact.map(Math.fround))).toBe(2 ** -11);
    expect(await step(Float32Array.from(exact), MATRIX)).toBe(2 ** -10);
    expect(await step(exact)).toBeLessThan(2e-12);
  });
});

describe.each(METHODS)('no hyperplane to find, by the %s method', (_, options) => {
  const line = Array.from({ length: 500 }, (_, i) => [1000 + 0.013 * i, 7 - 0.029 * i, 0.007 * i]);
  test.each([
    [/Too few/, { positions: new Float64Array(), dim: 3 }],
    [
      /Too few/,
      [
        [1, 2, 3],
        [4, 5, 7],
      ],
    ],
    [/Too few/, Array(10).fill([NaN, 0])],
    [/identical/, Array(5000).fill([0.1, 0.2, 0.3])],
    [/collinear/, line],
    [/collinear/, { positions: Float32Array.from(line.flat()), dim: 3 }],
    [/only 2 dimensions/, rowsOf(scene).map(([x, y]) => [x, y, x + y, x - y])],
  ])('%s', async (reason, input) => {
    const result = await fit(input, { ...options, backend: 'cpu' });
    expect(result).toMatchObject({ hyperplanes: [], reason: expect.stringMatching(reason) });
    expect(result.labels.every((label) => label === -1)).toBe(true);
  });

  test('but exactly dim points make one', async () => {
    const result = await fit(
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
      { ...options, backend: 'cpu' },
    );
    expectPlanes(result, [{ normal: [1, 1, 1], offset: 1 }], 1e-9);
    expect(JSON.stringify(result)).not.toContain('null');
  });
});
