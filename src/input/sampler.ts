import type { Random } from '../math/random.js';
import { packedChunk, type Chunk } from '../points/chunk.js';
import type { Block } from './source.js';

/**
 * A uniform sample, in input order, of usable points whose number is not known ahead: one point from each run of
 * `period`. When it is full it keeps one of each pair and doubles the period, so it ends at least half full.
 */
export class Sampler {
  /** How many usable points have been offered. */
  usable = 0;
  private size = 0;
  private period = 1;
  /** Which usable point is the next to be kept. */
  private next = 0;
  private readonly kept: Uint32Array;
  private readonly positions: Float64Array;
  private normals?: Float32Array;

  /** `capacity` is even, or no less than the number of points to come. */
  constructor(
    private readonly dim: number,
    private readonly capacity: number,
    private readonly random: Random,
  ) {
    this.kept = new Uint32Array(capacity);
    this.positions = new Float64Array(capacity * dim);
  }

  /** The input indices of the sample's points. */
  get rows(): Uint32Array {
    return this.kept.subarray(0, this.size);
  }

  get chunk(): Chunk {
    const end = this.size * this.dim;
    return packedChunk(this.positions.subarray(0, end), this.dim, {
      normals: this.normals?.subarray(0, end),
    });
  }

  add({ first, count, positions, normals }: Block): void {
    const { dim } = this;
    this.normals = normals && (this.normals ?? new Float32Array(this.positions.length));
    for (let i = 0; i < count; i++) {
      if (Number.isNaN(positions[i * dim])) continue;
      if (this.size === this.capacity && this.usable === this.size * this.period) this.halve();
      if (this.usable++ !== this.next) continue;
      this.put(this.size++, first + i, i, positions, normals);
      this.aim();
    }
  }

  private aim(): void {
    this.next = this.size * this.period + (this.period > 1 ? this.random.below(this.period) : 0);
  }

  private put(
    slot: number,
    row: number,
    from: number,
    positions: Float64Array,
    normals?: Float32Array,
  ): void {
    const { dim } = this;
    this.kept[slot] = row;
    for (let k = 0; k < dim; k++) this.positions[slot * dim + k] = positions[from * dim + k];
    if (normals && this.normals)
      for (let k = 0; k < dim; k++) this.normals[slot * dim + k] = normals[from * dim + k];
  }

  private halve(): void {
    this.size /= 2;
    this.period *= 2;
    for (let slot = 0; slot < this.size; slot++) {
      const from = 2 * slot + this.random.below(2);
      this.put(slot, this.kept[from], from, this.positions, this.normals);
    }
    this.aim();
  }
}
