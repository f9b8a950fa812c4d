import { MOST_DIM } from '../manifold/vector.js';
import { HyperplanesError } from '../errors.js';
import type {
  BufferPoints,
  ChunkedPoints,
  CoordinateSystem,
  PointInput,
  Points,
  PointStream,
} from '../types.js';
import { isAffine } from './affine.js';
import { packedChunk, type Chunk } from './chunk.js';
import { describe, isList, isWhole } from './describe.js';

export type Input = { dim: number; count: number; crs?: CoordinateSystem } & (
  | { kind: 'host'; chunks: Chunk[] }
  | { kind: 'stream'; stream: PointStream }
  | { kind: 'buffer'; points: BufferPoints }
);

const MAX_COUNT = 2 ** 32 - 1;
/** `GPUBufferUsage.STORAGE`; Node has no such global. */
const STORAGE = 0x80;

function refuse(message: string): never {
  throw new HyperplanesError('invalid-points', message);
}

/** By tag and not by `instanceof`, which fails for an array from another frame or context. */
function isFloats(value: unknown): value is Float32Array | Float64Array {
  return (
    ArrayBuffer.isView(value) && /Float(32|64)Array/.test(Object.prototype.toString.call(value))
  );
}

function checkDim(dim: unknown, name: string): number {
  return isWhole(dim, 2, MOST_DIM)
    ? dim
    : refuse(`${name} must be a whole number from 2 to ${MOST_DIM}, not ${describe(dim)}`);
}

function checkCount(count: unknown): number {
  return isWhole(count, 0, MAX_COUNT)
    ? count
    : refuse(`count must be a whole number from 0 to ${MAX_COUNT}, not ${describe(count)}`);
}

function checkLayout(
  points: Points | BufferPoints,
  path: string,
): Pick<Chunk, 'dim' | 'stride' | 'offset' | 'matrix'> {
  const dim = checkDim(points.dim, `${path}dim`);
  const { stride = dim, offset = 0, matrix } = points;
  if (!isWhole(stride, dim))
    refuse(
      `${path}stride must be a whole number of elements, at least dim (${dim}), not ${describe(stride)}`,
    );
  if (!isWhole(offset, 0))
    refuse(`${path}offset must be a whole number of elements, at least 0, not ${describe(offset)}`);
  if (matrix !== undefined && dim !== 3) refuse(`${path}matrix needs 3D points, and dim is ${dim}`);
  if (matrix !== undefined && !isAffine(matrix))
    refuse(`${path}matrix must be 16 finite numbers, column-major, with the last row 0, 0, 0, 1`);
  return { dim, stride, offset, matrix };
}

/** `path` names the chunk in messages. */
export function checkChunk(points: Points, path = ''): Chunk {
  if (!isFloats(points?.positions))
    refuse(
      `${path}positions must be a Float32Array or a Float64Array, not ${describe(points?.positions)}`,
    );
  const { positions, normals, excluded } = points;
  const layout = checkLayout(points, path);
  const { dim, stride, offset } = layout;
  const length = positions.length - offset;
  if (length < 0 && positions.length > 0)
    refuse(`${path}offset ${offset} is past the end of the ${positions.length} positions`);
  // The last point needs no padding after it, and what follows it may be another attribute; a point cut short is a fault.
  const rest = Math.max(0, length) % stride;
  if (rest > 0 && rest < dim && positions.length % stride !== 0) {
    refuse(
      `${path}positions has ${positions.length} numbers, which ends inside a point (dim ${dim}, stride ${stride}, offset ${offset})`,
    );
  }
  const count = Math.max(0, Math.floor((length - dim) / stride) + 1);
  if (normals !== undefined && !(isFloats(normals) && normals.length === count * dim)) {
    refuse(
      `${path}normals must be a Float32Array or a Float64Array of ${count * dim} numbers, not ${describe(normals)}`,
    );
  }
  if (excluded !== undefined && describe(excluded) !== `Uint8Array(${count})`)
    refuse(`${path}excluded must be a Uint8Array of ${count} bytes, not ${describe(excluded)}`);
  return { positions, count, normals, excluded, ...layout };
}

function packRows(rows: readonly ArrayLike<number>[]): Chunk {
  if (!rows.length) refuse('An empty array of points has no dimension: pass { positions, dim }');
  if (!isList(rows[0]))
    refuse(
      `points[0] must be an array of coordinates, not ${describe(rows[0])}; pass flat numbers as { positions, dim }`,
    );
  const dim = checkDim(rows[0].length, 'The dimension, points[0].length,');
  const positions = new Float64Array(rows.length * dim);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row) || row.length !== dim)
      refuse(`points[${i}] must have ${dim} coordinates like points[0], and is ${describe(row)}`);
    for (let k = 0; k < dim; k++) {
      if (typeof row[k] !== 'number')
        refuse(`points[${i}][${k}] must be a number, not ${describe(row[k])}`);
      positions[i * dim + k] = row[k];
    }
  }
  return packedChunk(positions, dim);
}

function checkChunks({ chunks }: ChunkedPoints): Chunk[] {
  if (!Array.isArray(chunks) || !chunks.length)
    refuse(`chunks must be an array of at least one { positions, dim }, not ${describe(chunks)}`);
  const checked = Array.from(chunks, (chunk: Points, c) => checkChunk(chunk, `chunks[${c}].`));
  const odd = checked.findIndex(({ dim }) => dim !== checked[0].dim);
  return odd < 0
    ? checked
    : refuse(`chunks[${odd}].dim is ${checked[odd].dim}, and chunks[0].dim is ${checked[0].dim}`);
}

function checkBuffer(points: BufferPoints): Input {
  const { buffer } = points;
  if (typeof buffer?.usage !== 'number')
    refuse(`buffer must be a GPUBuffer, not ${describe(buffer)}`);
  if (!(buffer.usage & STORAGE)) refuse('buffer needs the STORAGE usage');
  const layout = checkLayout(points, '');
  const count = checkCount(points.count);
  const bytes = count && 4 * (layout.offset + (count - 1) * layout.stride + layout.dim);
  if (bytes > buffer.size)
    refuse(
      `${count} points need ${bytes} bytes, and buffer has ${buffer.size}; stride and offset count f32 elements`,
    );
  return { kind: 'buffer', dim: layout.dim, count, points: { buffer, count, ...layout } };
}

export function checkPoints(points: PointInput): Input {
  const host = (chunks: Chunk[], crs?: CoordinateSystem): Input => ({
    kind: 'host',
    crs,
    dim: chunks[0].dim,
    count: checkCount(chunks.reduce((sum, { count }) => sum + count, 0)),
    chunks,
  });
  if (Array.isArray(points)) return host([packRows(points)]);
  if (typeof points === 'object' && points !== null && !ArrayBuffer.isView(points)) {
    // A matrix takes the points out of their coordinate system.
    if ('positions' in points)
      return host([checkChunk(points)], points.matrix ? undefined : points.crs);
    if ('chunks' in points) return host(checkChunks(points), points.crs);
    if ('buffer' in points) return checkBuffer(points);
    if ('read' in points && typeof points.read === 'function') {
      return {
        kind: 'stream',
        dim: checkDim(points.dim, 'dim'),
        count: checkCount(points.count),
        stream: points,
        crs: points.crs,
      };
    }
  }
  const given: unknown = points;
  if (typeof given === 'string' || given instanceof URL || given instanceof Blob)
    refuse(
      `fit takes points, not a file. Read it first: fit(await readPoints(${typeof given === 'string' ? describe(given) : 'file'}))`,
    );
  const shapes =
    '{ positions, dim }, an array of coordinate arrays, { chunks }, { buffer, count, dim } or { read, count, dim }';
  return refuse(`The points must be ${shapes}, not ${describe(points)}`);
}
