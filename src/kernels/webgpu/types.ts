import type { BufferPoints } from '../../types.js';
import type { Cloud, Kernels } from '../kernels.js';

/** `rows[k] · x + shift[k]` is the kth coordinate. */
export interface AffineMap {
  rows: readonly (readonly number[])[];
  shift: readonly number[];
}

/** How a buffer's points become a cloud: x goes to `(points.matrix · x - centre) / unit`. */
export interface BufferTransform {
  centre: readonly number[];
  unit: number;
  /** Normalised coordinates further out than this make a point take no part. */
  limit?: number;
  /** Keeps the points that `toBox` (by default the identity) puts from `min` to `max`. It takes them after `points.matrix`. */
  clip?: { min: readonly number[]; max: readonly number[]; toBox?: AffineMap };
  /** Keeps the points with these indices. */
  subset?: ArrayLike<number>;
}

/** Device time by shader. */
export type KernelTimings = Record<string, { dispatches: number; ms: number }>;

export interface GpuKernels extends Kernels {
  readonly lost: boolean;
  /** Set `widest` to `{}`, and it gets the most invocations in one dispatch of each shader. */
  readonly usage: Kernels['usage'] & { widest?: Record<string, number> };
  /** Set it to `{}` and timestamp queries fill it in, where the device has the 'timestamp-query' feature. */
  timings?: KernelTimings;
  /** The packed coordinates of some points as the buffer holds them, before `points.matrix`. */
  readBufferPoints(points: BufferPoints, indices: Uint32Array): Promise<Float32Array>;
  /** Normalises on the device. `invalid` counts the points with a NaN or infinite coordinate, kept or not. */
  loadBuffer(
    points: BufferPoints,
    transform: BufferTransform,
  ): Promise<Cloud & { readonly invalid: number }>;
  /** Writes to `target`, or to a new buffer (STORAGE, VERTEX, COPY_SRC, COPY_DST) that the caller then owns. */
  writeLabels(labels: Int32Array, target?: GPUBuffer): Promise<GPUBuffer>;
  /** Frees what the kernels made. The device stays the caller's. */
  dispose(): void;
}
