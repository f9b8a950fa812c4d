// Candidate normals from the data. A lattice fine enough for a scan would need millions, and more with each dimension.
import { descend } from '../../manifold/descent.js';
import { momentsOf } from '../../math/moments.js';
import type { Neighbourhood } from '../../kernels/probe.js';
import type { Random } from '../../math/random.js';
import type { WorkingSet } from './working-set.js';

/** Above this dimension, `dim` random points are too seldom all on one plane. */
export const MINIMAL_SAMPLE_DIMS = 6;

const NEIGHBOUR_POOL = 4096;

/** Draws starts in the neighbourhoods of a tree-ordered pool. Each is written as a normal and an offset from the centre. */
export class Starts {
  private readonly basis: Float64Array;

  constructor(
    private readonly pool: WorkingSet,
    private readonly random: Random,
  ) {
    this.basis = new Float64Array(pool.dim * pool.dim);
  }

  /** Writes the neighbourhood's start number `turn` at `out[at]`. */
  write(home: Neighbourhood, turn: number, out: Float64Array, at: number): void {
    const { dim, positions } = this.pool;
    const seed = this.pick(home);
    const done = turn % 3 === 1 && this.fromFile(seed, out, at);
    if (!done && dim > MINIMAL_SAMPLE_DIMS) this.fromNeighbours(home, seed, out, at);
    else if (!done) this.fromMinimalSample(home, seed, out, at);
    let offset = 0;
    for (let k = 0; k < dim; k++) offset += out[at + k] * (positions[seed + k] - home.centre[k]);
    out[at + dim] = offset;
  }

  private pick({ first, stride, count }: Neighbourhood): number {
    return (first + stride * this.random.below(count)) * this.pool.dim;
  }

  private fromFile(seed: number, out: Float64Array, at: number): boolean {
    const { dim, normals } = this.pool;
    if (!normals) return false;
    const length = Math.hypot(...normals.subarray(seed, seed + dim));
    if (!(length > 0 && length < Infinity)) return false;
    for (let k = 0; k < dim; k++) out[at + k] = normals[seed + k] / length;
    return true;
  }

  /** The normal of the plane through the seed and `dim - 1` other points, by Gram-Schmidt. */
  private fromMinimalSample(
    home: Neighbourhood,
    seed: number,
    out: Float64Array,
    at: number,
  ): void {
    const { basis, random } = this;
    const { dim, positions } = this.pool;
    for (let row = 0, tries = 0; row < dim; tries++) {
      // The last row, and any that the points cannot give, starts from a random direction.
      const other = row < dim - 1 && tries < 3 * dim ? this.pick(home) : -1;
      const base = row * dim;
      let before = 0;
      for (let k = 0; k < dim; k++) {
        basis[base + k] =
          other < 0 ? random.uniform() - 0.5 : positions[other + k] - positions[seed + k];
        before += basis[base + k] ** 2;
      }
      for (let earlier = 0; earlier < base; earlier += dim) {
        let along = 0;
        for (let k = 0; k < dim; k++) along += basis[base + k] * basis[earlier + k];
        for (let k = 0; k < dim; k++) basis[base + k] -= along * basis[earlier + k];
      }
      let after = 0;
      for (let k = 0; k < dim; k++) after += basis[base + k] ** 2;
      if (!(after > 1e-12 * before)) continue;
      for (let k = 0; k < dim; k++) basis[base + k] /= Math.sqrt(after);
      row++;
    }
    for (let k = 0; k < dim; k++) out[at + k] = basis[(dim - 1) * dim + k];
  }

  /** The direction of least variance among the seed's `2 dim` nearest neighbours. */
  private fromNeighbours(home: Neighbourhood, seed: number, out: Float64Array, at: number): void {
    const { dim, positions } = this.pool;
    // The more points they are chosen from, the likelier the neighbours are to share the seed's plane.
    const span = (home.count - 1) * home.stride + 1;
    const [first, stride] = [home.first, Math.ceil(span / NEIGHBOUR_POOL)];
    const count = Math.ceil(span / stride);
    const squares = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      for (let k = 0, point = (first + i * stride) * dim; k < dim; k++)
        squares[i] += (positions[point + k] - positions[seed + k]) ** 2;
    }
    const limit = squares.toSorted()[Math.min(count, 2 * dim) - 1];
    const nearest: number[] = [];
    squares.forEach((square, i) => square <= limit && nearest.push(first + i * stride));
    const start = Array.from({ length: dim }, () => this.random.gaussian());
    out.set(descend(momentsOf(positions, dim, nearest).covariance, start), at);
  }
}
