import type { BufferTransform } from '../kernels/webgpu/types.js';
import { dot } from '../manifold/vector.js';
import type { FitOptions } from '../types.js';
import { inverseRows } from '../points/affine.js';

type Box = NonNullable<BufferTransform['clip']>;

function isInside({ min, max, toBox }: Box, positions: Float64Array, at: number): boolean {
  for (let k = 0; k < min.length; k++) {
    const row = toBox?.rows[k];
    const value = row
      ? row[0] * positions[at] +
        row[1] * positions[at + 1] +
        row[2] * positions[at + 2] +
        toBox.shift[k]
      : positions[at + k];
    if (!(value >= min[k] && value <= max[k])) return false;
  }
  return true;
}

/** Which points `subset` and `clip` leave in the fit. */
export class Selection {
  /** Whether any point may be left out. */
  readonly narrows: boolean;
  readonly subset?: ArrayLike<number>;
  readonly clip?: Box;
  /** A bit for each input point. */
  private readonly chosen?: Uint32Array;

  constructor(
    private readonly dim: number,
    count: number,
    { subset, clip }: FitOptions,
  ) {
    this.narrows = !!(subset || clip);
    if (subset) {
      this.chosen = new Uint32Array(Math.ceil(count / 32));
      for (let i = 0; i < subset.length; i++) this.chosen[subset[i] >>> 5] |= 1 << (subset[i] & 31);
    }
    this.subset = subset;
    if (!clip) return;
    const { min, max, matrix } = clip;
    const rows = matrix && inverseRows(matrix);
    const toBox = rows && {
      rows,
      shift: rows.map((row) => -dot(row, [matrix[12], matrix[13], matrix[14]])),
    };
    this.clip = { min: Array.from(min), max: Array.from(max), toBox };
  }

  /** Turns the excluded ones of some packed points to NaN. `rows` holds their input indices, or the first of a run. */
  blank(positions: Float64Array, rows: Uint32Array | number): void {
    if (!this.narrows) return;
    const { dim, chosen, clip } = this;
    for (let i = 0, at = 0; at < positions.length; i++, at += dim) {
      const row = typeof rows === 'number' ? rows + i : rows[i];
      if (
        (!chosen || chosen[row >>> 5] & (1 << (row & 31))) &&
        (!clip || isInside(clip, positions, at))
      )
        continue;
      for (let k = 0; k < dim; k++) positions[at + k] = NaN;
    }
  }
}
