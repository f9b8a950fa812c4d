import { HyperplanesError } from '../../errors.js';
import { checkChunk, checkPoints } from '../../points/check-points.js';
import { copyNormals, copyPoints, UNMAPPED, type Chunk } from '../../points/chunk.js';
import type { BufferPoints, CoordinateSystem, FitResult, PointInput, Points } from '../../types.js';

/** The name of the label's column, property or field in every format. */
export const LABEL_FIELD = 'plane';
export const DISTANCE_FIELD = 'plane_distance';

/** Any input of `fit` that is in host memory or can be streamed. */
export type HostPoints = Exclude<PointInput, BufferPoints>;

/** A run of packed points, in the coordinates of the planes. */
export interface Batch extends Pick<Points, 'positions' | 'normals' | 'colors'> {
  labels: Int32Array;
  distances?: Float32Array;
}

/** What the point writers take. Each call of `read` yields all the points, in the same order. */
export interface LabelledPoints {
  dim: number;
  count: number;
  /** Whether every batch has `distances`. */
  hasDistances?: boolean;
  crs?: CoordinateSystem;
  read(): AsyncIterable<Batch>;
}

const BATCH_SIZE = 1 << 15;

/** Pairs points with the labels of their fit. */
export function withLabels(
  points: HostPoints,
  { labels, distances, crs }: FitResult,
): LabelledPoints {
  const input = checkPoints(points);
  if (input.kind === 'buffer')
    throw new HyperplanesError(
      'invalid-points',
      'Points in a GPUBuffer cannot be written. Pass them as an array.',
    );
  const mismatch = (found: string | number): HyperplanesError =>
    new HyperplanesError(
      'invalid-points',
      `The result has ${labels.length} labels, but there are ${found} points.`,
    );
  if (input.count !== labels.length) throw mismatch(input.count);
  const chunks = (): AsyncIterable<Points> | Iterable<Points> =>
    input.kind === 'stream'
      ? input.stream.read()
      : 'chunks' in points
        ? points.chunks
        : 'positions' in points
          ? [points]
          : input.chunks;
  return {
    dim: input.dim,
    count: input.count,
    hasDistances: !!distances,
    crs,
    async *read() {
      let done = 0;
      for await (const chunk of chunks()) {
        const { count } = checkChunk(chunk);
        if (done + count > labels.length) throw mismatch('more');
        const [from, to] = [done, (done += count)];
        yield* batchesOf(chunk, labels.subarray(from, to), distances?.subarray(from, to));
      }
      if (done < labels.length) throw mismatch(done);
    },
  };
}

/** Cuts points into runs short enough to format in one go. */
export function* batchesOf(
  points: Points,
  labels: Int32Array,
  distances?: Float32Array,
): Iterable<Batch> {
  const chunk = checkChunk(points);
  for (let from = 0; from < chunk.count; from += BATCH_SIZE) {
    const to = Math.min(chunk.count, from + BATCH_SIZE);
    yield {
      ...packed(chunk, from, to),
      colors: points.colors?.subarray(from * 3, to * 3),
      labels: labels.subarray(from, to),
      distances: distances?.subarray(from, to),
    };
  }
}

function packed(chunk: Chunk, from: number, to: number): Pick<Batch, 'positions' | 'normals'> {
  const { dim, stride, offset, matrix } = chunk;
  if (stride === dim && !matrix) {
    const positions = chunk.positions.subarray(offset + from * dim, offset + to * dim);
    return { positions, normals: chunk.normals?.subarray(from * dim, to * dim) };
  }
  const span = { chunk, from, to, base: 0 };
  const positions = new Float64Array((to - from) * dim);
  const normals = chunk.normals && new Float32Array(positions.length);
  copyPoints(span, UNMAPPED, positions);
  if (normals) copyNormals(span, normals);
  return { positions, normals };
}

/** x, y and z, or x1, x2, … above three dimensions. */
export function axisNames(dim: number): string[] {
  return Array.from({ length: dim }, (_, k) => (dim > 3 ? `x${k + 1}` : 'xyz'[k]));
}
