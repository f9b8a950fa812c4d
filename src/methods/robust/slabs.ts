import type { Tiles } from './tiles.js';

/** Some planes, ready to be tested against many tiles' boxes. */
export class Slabs {
  /** For each plane: its normal, the magnitudes of that along the curve's axes, and its offset. */
  private readonly rows: Float64Array;

  constructor(
    private readonly tiles: Tiles,
    planes: { normal: number[]; origin: number[] }[],
  ) {
    const { dim, axes } = tiles;
    const rows = (this.rows = new Float64Array(planes.length * (2 * dim + 1)));
    for (let j = 0, at = 0; j < planes.length; j++, at += 2 * dim + 1) {
      const { normal, origin } = planes[j];
      for (let k = 0; k < dim; k++) {
        let along = 0;
        for (let i = 0; i < dim; i++) along += normal[i] * axes[k * dim + i];
        rows[at + k] = normal[k];
        rows[at + dim + k] = Math.abs(along);
        rows[at + 2 * dim] += normal[k] * origin[k];
      }
    }
  }

  /** Whether a slab about plane j passes through a tile's box. */
  crosses(j: number, tile: number, halfWidth: number): boolean {
    const { rows } = this;
    const { dim, pivots, halves } = this.tiles;
    const row = j * (2 * dim + 1);
    let distance = -rows[row + 2 * dim];
    let reach = halfWidth;
    for (let k = 0, at = tile * dim; k < dim; k++, at++) {
      distance += rows[row + k] * pivots[at];
      reach += rows[row + dim + k] * halves[at];
    }
    return Math.abs(distance) <= reach;
  }
}
