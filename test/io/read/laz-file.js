// Builds layered LAZ and COPC with no encoder: in a layer of zeros, each point repeats the one before it.
import { join, las, LAS_OFFSET, records } from './files.js';

const RECORD = 30;

function chunkOf(point, count) {
  const record = las([point], { minor: 4, format: 6 }).subarray(-RECORD);
  const length = 200 + Math.ceil(count / 20);
  const sizes = [count, length, length, 0, 0, 0, 0, 0, 0, 0].map((size) => [size]);
  return join(record, records(['u4'], sizes), Buffer.alloc(2 * length));
}

const laszip = (version) => [
  'laszip encoded',
  22204,
  join(
    records(['u4'], [[3], [0], [0], [0xffffffff]]),
    Buffer.alloc(16, 255),
    records(['u2'], [[1], [10], [RECORD], [version]]),
  ),
];

/** `chunks` are { point, count }, and for COPC also `key`: the level, x, y and z of a node in a cube of 1024 at LAS_OFFSET. */
export function laz(chunks, { version = 3, minor = 4 } = {}) {
  const copc = chunks.every(({ key }) => key);
  const vlrs = [...(copc ? [['copc', 1, Buffer.alloc(160)]] : []), laszip(version)];
  const head = las([], { minor, format: 6, vlrs });
  head[104] |= 128;
  head.writeBigUInt64LE(BigInt(chunks.reduce((sum, { count }) => sum + count, 0)), 247);
  const bodies = chunks.map(({ point, count }) => chunkOf(point, count));
  let at = head.length + 8;
  const starts = bodies.map(({ length }) => (at += length) - length);
  const points = join(head, records(['i8'], [[at]]), ...bodies, Buffer.alloc(8));
  if (!copc) return points;

  // The root page holds the root, and leads to a page for each other node.
  const entry = (...values) => records(['i4', 'i4', 'i4', 'i4', 'i8', 'i4', 'i4'], [values]);
  const nodes = chunks.map(({ key, count }, k) =>
    entry(...key, starts[k], bodies[k].length, count),
  );
  const pageAt = (k) => points.length + 32 * (chunks.length + k);
  const root = chunks.map(({ key }, k) => (key[0] ? entry(...key, pageAt(k), 32, -1) : nodes[k]));
  const info = [...LAS_OFFSET.map((low) => low + 512), 512, 1, points.length, 32 * chunks.length];
  points.set(
    records(['f8', 'f8', 'f8', 'f8', 'f8', 'i8', 'i8'], [info]),
    points.readUInt16LE(94) + 54,
  );
  return join(points, ...root, ...nodes);
}

/** A root and the eight nodes below it, each with one point in its middle. */
export const OCTREE = [
  [0, 0, 0, 0],
  ...Array.from({ length: 8 }, (_, k) => [1, k & 1, (k >> 1) & 1, k >> 2]),
].map((key) => ({
  key,
  count: 1,
  point: LAS_OFFSET.map((low, k) => low + ((key[k + 1] + 0.5) * 1024) / 2 ** key[0]),
}));
