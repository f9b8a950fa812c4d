import { SPACING_FLOOR, STRAY_REACH } from './constants.js';
import type { Glance } from './glance.js';
import { axisRoundings, stepAt, type Rounding } from './rounding.js';
import type { Tree } from './tree.js';

/** Of a few f32 operations. */
const PRECISION = 2 ** -22;

function reachAlong({ positions, dim }: Glance, k: number): number {
  let most = 1e-9;
  for (let at = k; at < positions.length; at += dim) {
    const value = Math.abs(positions[at]);
    if (value > most && value <= STRAY_REACH) most = value;
  }
  return most;
}

/** The least noise that a plane can be said to have, by place and by normal. */
export class NoiseFloor {
  /**
   * By node, whatever the normal. A scanner's sweeps are exact planes, so in 3D nothing counts as much thinner than the
   * points are apart. With a window, a plane's noise is at least a quarter of it.
   */
  readonly even: Float32Array;
  roundings: Rounding[];
  /** Those that set no floor. Their levels are exact planes all the same, where points are dense enough to show them. */
  private forgotten: Rounding[] = [];
  /** Of the kernels' arithmetic, along each axis. */
  private readonly precision: Float64Array;

  constructor(
    private readonly tree: Tree,
    glance: Glance,
    readonly window = 0,
  ) {
    const { size, first, end, parent, dim } = tree;
    const spaced = dim === 3 ? SPACING_FLOOR : 0;
    this.even = new Float32Array(size.length);
    for (let node = 0; node < size.length; node++) {
      const count = end[node] - first[node];
      this.even[node] =
        node > 0 && count < 8
          ? this.even[parent[node]]
          : Math.max(window / 4, (spaced * size[node]) / Math.sqrt(count));
    }
    this.precision = new Float64Array(dim);
    for (let k = 0; k < dim; k++) this.precision[k] = PRECISION * reachAlong(glance, k);
    this.roundings = axisRoundings(glance);
  }

  /** Lowers the floor that the points' spacing sets. */
  limitTo(noise: number): void {
    const most = Math.max(this.window / 4, noise);
    for (let node = 0; noise > 0 && node < this.even.length; node++)
      this.even[node] = Math.min(this.even[node], most);
  }

  /** Steps under the noise make no terraces, and a turned copy would not show them. Returns whether there were any. */
  forgetUnder(noise: number): boolean {
    const isCoarse = ({ steps }: Rounding): boolean =>
      steps.filter((step) => step > noise).length > steps.length / 10;
    this.forgotten = this.roundings.filter((each) => !isCoarse(each));
    this.roundings = this.roundings.filter(isCoarse);
    return this.forgotten.length > 0;
  }

  /** Whether a plane with so little noise is one level of a rounded coordinate. */
  isLevel(node: number, normal: number[], noise: number): boolean {
    const explains = (roundings: Rounding[]): boolean =>
      roundings.length > 0 && noise < this.rounded(node, normal, roundings) / 4;
    return explains(this.roundings) || explains(this.forgotten);
  }

  /** What rounding alone explains. A level of a rounded coordinate is a perfect plane, but only planes near it gain by that. */
  rounded(node: number, normal: number[], roundings = this.roundings): number {
    const { dim, centres, size } = this.tree;
    // Distances are taken from a cell's middle, which may lie well off the plane.
    let floor = PRECISION * size[node];
    for (let k = 0; k < dim; k++) floor += Math.abs(normal[k]) * this.precision[k];
    for (let r = 0; r < roundings.length; r++) {
      const { direction } = roundings[r];
      let along = 0;
      let place = 0;
      for (let k = 0, at = dim * node; k < dim; k++, at++) {
        along += normal[k] * direction[k];
        place += direction[k] * centres[at];
      }
      const square = along * along;
      if (square > 0.25)
        floor = Math.max(
          floor,
          0.45 * square * square * square * square * stepAt(roundings[r], place),
        );
    }
    return floor;
  }
}
