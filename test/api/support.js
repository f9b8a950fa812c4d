import { expect } from 'vitest';
import { addScaled, dot, normalized } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { openNodeDevice } from '../../src/node/device.js';

/** The paper's method, made quick, for the noise of `corner`. */
export const QUICK = { method: 'paper', window: 0.06, candidates: 300 };
export const METHODS = [
  ['paper', QUICK],
  ['robust', {}],
];

/** Three separate squares, 2 wide and of falling count: z = 0, x = -0.5 and y = -0.5. */
export function corner(count = 1200, { noise = 0.005, seed = 1 } = {}) {
  const random = new Random(seed);
  const positions = new Float64Array(3 * count);
  const labels = Int32Array.from({ length: count }, (_, i) => [0, 1, 0, 2, 0, 1][i % 6]);
  labels.forEach((label, i) => {
    const [u, v, off] = [random.between(0, 2), random.between(0, 2), noise * random.gaussian()];
    positions.set(
      [
        [u, v, off],
        [off - 0.5, u, v + 0.5],
        [u, off - 0.5, v + 0.5],
      ][label],
      3 * i,
    );
  });
  const planes = [
    { normal: [0, 0, 1], offset: 0 },
    { normal: [1, 0, 0], offset: -0.5 },
    { normal: [0, 1, 0], offset: -0.5 },
  ];
  return { positions, dim: 3, labels, planes };
}

export const pointAt = ({ positions, dim }, i) =>
  Array.from(positions.subarray(i * dim, (i + 1) * dim));
export const rowsOf = (points) =>
  Array.from({ length: points.positions.length / points.dim }, (_, i) => pointAt(points, i));
export const mapped = (points, map) => ({
  positions: Float64Array.from(rowsOf(points).flatMap(map)),
  dim: points.dim,
});
export const transformed = (m, [x, y, z]) =>
  [0, 1, 2].map((k) => m[k] * x + m[4 + k] * y + m[8 + k] * z + m[12 + k]);
export const agreement = (a, b) => a.filter((label, i) => label === b[i]).length / a.length;

export function expectPlanes({ hyperplanes }, planes, within = 0.005) {
  expect(hyperplanes).toHaveLength(planes.length);
  planes.forEach(({ normal, offset }, j) => {
    expect(Math.hypot(...addScaled(hyperplanes[j].normal, normalized(normal), -1))).toBeLessThan(
      0.005,
    );
    expect(Math.abs(dot(normal, hyperplanes[j].centroid) - offset)).toBeLessThan(within);
  });
}

/** Holds each plane's count, centroid and rms to the points that carry its label. */
export function expectStatistics({ hyperplanes, labels }, { positions, dim }) {
  const sums = hyperplanes.map(() => ({ count: 0, squares: 0, shift: new Float64Array(dim) }));
  labels.forEach((label, i) => {
    if (label < 0) return;
    const { normal, offset, centroid } = hyperplanes[label];
    let distance = -offset;
    for (let k = 0; k < dim; k++) {
      distance += normal[k] * positions[i * dim + k];
      sums[label].shift[k] += positions[i * dim + k] - centroid[k];
    }
    sums[label].count++;
    sums[label].squares += distance ** 2;
  });
  expect(hyperplanes.map(({ count }) => count)).toEqual(
    sums.map(({ count }) => count).sort((a, b) => b - a),
  );
  sums.forEach(({ count, squares, shift }, j) => {
    expect(hyperplanes[j].rms).toBeCloseTo(Math.sqrt(squares / count), 5);
    expect(Math.hypot(...shift) / count).toBeLessThan(1e-4);
  });
}

/** A stream that reuses one buffer, as a file reader may, and counts its reads. */
export function streamOf({ positions, dim }, size) {
  return {
    dim,
    count: positions.length / dim,
    reads: 0,
    async *read() {
      this.reads++;
      const buffer = new Float64Array(size * dim);
      for (let at = 0; at < positions.length; at += buffer.length) {
        const part = positions.subarray(at, at + buffer.length);
        buffer.set(part);
        yield { positions: buffer.subarray(0, part.length), dim };
      }
    },
  };
}

export async function openDevice() {
  const opened = await openNodeDevice({ hardwareOnly: false });
  expect(opened, 'a WebGPU adapter').toBeDefined();
  return opened;
}

export const refusal = (code, words) => ({
  name: 'HyperplanesError',
  code,
  message: expect.stringContaining(words),
});
