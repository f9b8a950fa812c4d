/** Points held where the kernels run. A point with a NaN or infinite coordinate takes part in nothing and gets label -1. */
export interface Cloud {
  readonly dim: number;
  readonly count: number;
  release(): void;
}

/** Writes `out.length / width` points, `width` elements apart, starting at point `first`. It may be asked for a range again. */
export type PointWriter = (out: Float32Array | Float64Array, first: number, width: number) => void;

/** How many 4-vectors hold this many numbers. */
export const quadsFor = (numbers: number): number => (numbers + 3) >> 2;
