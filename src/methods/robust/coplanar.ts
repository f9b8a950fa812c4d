// Merges between surfaces that do not touch.
import { addScaled, dimOf, dot, quadraticForm } from '../../manifold/vector.js';
import type { Dim, Int } from '../../portable.js';
import {
  CLEAR_GAP,
  CROSSING_SHARE,
  COPLANAR_REACH,
  HIDDEN_STEP,
  NEAR,
  PARTED_SHARE,
  PARTING_SHARE,
} from './constants.js';
import { detachedRatio, mergeRatio } from './score.js';
import { spills } from './spill.js';
import type { Surface } from './surface.js';

/** How far apart two surfaces are: 1 for the halves of an even strip. */
function separation({ moments: a }: Sized, { moments: b }: Sized): number {
  const gap = addScaled(a.mean, b.mean, -1);
  const deviations =
    Math.sqrt(quadraticForm(a.covariance, gap)) + Math.sqrt(quadraticForm(b.covariance, gap));
  return dot(gap, gap) / Math.sqrt(3) / deviations;
}

export type Sized = Pick<Surface, 'count' | 'moments' | 'normal'>;

/**
 * Whether one of `others` stands between two surfaces of like size, as a wing does between the halves of a roof: its middle
 * is in the ball that has theirs as a diameter (Gabriel and Sokal, 1969). Only in 3D, as lines and hyperplanes cross freely.
 */
export function isParted(a: Sized, b: Sized, others: Sized[]): boolean {
  const [p, q] = [a.moments.mean, b.moments.mean];
  const fewer = Math.min(a.count, b.count);
  if (dimOf(p) !== 3 || fewer < PARTED_SHARE * Math.max(a.count, b.count)) return false;
  const thirds = others.filter(
    (other, k) => other !== a && other !== b && others.indexOf(other) === k,
  );
  const isBetween = ({ count, moments: { mean } }: Sized): boolean =>
    count > PARTING_SHARE * fewer && dot(addScaled(mean, p, -1), addScaled(mean, q, -1)) < 0;
  if (!thirds.some(isBetween)) return false;
  if (separation(a, b) > CLEAR_GAP) return true;
  // Where two roofs cross, the faces of both meet tip to tip, and those of a clearly greater one run through.
  const crosses = ({ normal, moments: { mean } }: Sized): boolean =>
    dot(normal, addScaled(p, mean, -1)) * dot(normal, addScaled(q, mean, -1)) < 0;
  const crossing = thirds.filter(crosses).reduce((sum, { count }) => sum + count, 0);
  return crossing > CROSSING_SHARE * (a.count + b.count);
}

/** The surfaces' planes in flat arrays, by their first coordinate. */
class Planes {
  readonly surfaces: Surface[];
  private readonly dim: Dim;
  private readonly means: Float64Array;
  private readonly normals: Float64Array;
  /** The square of three of each one's scales. */
  private readonly slacks: Float64Array;
  /** The square of each one's breadth. */
  private readonly widths: Float64Array;

  constructor(all: Surface[]) {
    this.surfaces = all.toSorted((a, b) => a.moments.mean[0] - b.moments.mean[0]);
    this.dim = dimOf(all[0].normal);
    this.means = new Float64Array(all.length * this.dim);
    this.normals = new Float64Array(all.length * this.dim);
    this.surfaces.forEach(({ normal, moments }, j) => {
      this.means.set(moments.mean, j * this.dim);
      this.normals.set(normal, j * this.dim);
    });
    this.slacks = new Float64Array(this.surfaces.map(({ scale }) => 9 * scale ** 2));
    this.widths = new Float64Array(this.surfaces.map(({ breadth }) => breadth ** 2));
  }

  /** The smaller surfaces within reach of surface i that lie roughly in its plane, nearest first. */
  near(i: Int): { other: Surface; square: number }[] {
    const { surfaces, dim, means, normals, slacks, widths } = this;
    const { length, count } = surfaces[i];
    const reach = COPLANAR_REACH * length;
    const found: { other: Surface; square: number }[] = [];
    for (let j = this.firstFrom(i, -reach), end = this.firstFrom(i, reach); j < end; j++) {
      let along = 0;
      for (let k = 0; k < dim; k++) along += normals[i * dim + k] * normals[j * dim + k];
      const lean = (1 - along * along) * widths[j];
      if (!(lean < slacks[i] || lean < slacks[j])) continue;
      let square = 0;
      let off = 0;
      for (let k = 0; k < dim; k++) {
        const gap = means[j * dim + k] - means[i * dim + k];
        square += gap * gap;
        off += normals[i * dim + k] * gap;
      }
      if (off * off > (4 + square / widths[i]) * Math.max(slacks[i], slacks[j])) continue;
      const other = surfaces[j];
      if (j !== i && square <= reach * reach && !other.heir && other.count <= count)
        found.push({ other, square });
    }
    return found.sort((p, q) => p.square - q.square);
  }

  /** How many others lie no further from surface i than the root of `most`. */
  within(i: Int, most: number): number {
    const { dim, means } = this;
    const reach = 1.01 * Math.sqrt(most);
    let count = -1;
    for (let j = this.firstFrom(i, -reach), end = this.firstFrom(i, reach); j < end; j++) {
      let square = 0;
      for (let k = 0; k < dim; k++) square += (means[j * dim + k] - means[i * dim + k]) ** 2;
      count += Number(square <= most);
    }
    return count;
  }

  /** The first surface that lies at least `gap` beyond surface i, along the first axis. */
  private firstFrom(i: Int, gap: number): Int {
    const { dim, means, slacks } = this;
    let low = 0;
    for (let high = slacks.length; low < high;) {
      const middle = (low + high) >> 1;
      if (means[middle * dim] - means[i * dim] < gap) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/**
 * Whether two surfaces, at this `square` distance, are one plane by more than chance. The more `rivals` lie nearer, the likelier
 * it is that one fits. And the further off it lies, the greater the step that a tilt too slight to see would bridge.
 */
function areCoplanar(a: Surface, b: Surface, square: number, rivals: number): boolean {
  const leverage = square / (a.count * a.length ** 2 + b.count * b.length ** 2);
  return leverage * rivals < HIDDEN_STEP ** 2 && detachedRatio(a, b, rivals) < 1;
}

/** Each surface, largest first, tries the smaller ones. Under a window, of which `cut` is half, distance does not count. */
export function joinCoplanar(all: Surface[], touching: Surface[][], cut = Infinity): void {
  if (all.length < 2) return;
  const planes = new Planes(all);
  const { surfaces } = planes;
  for (const i of surfaces.map((_, j) => j).sort((p, q) => surfaces[q].count - surfaces[p].count)) {
    const large = surfaces[i];
    if (large.heir) continue;
    for (const { other, square } of planes.near(i)) {
      if (mergeRatio(large, other, 0) >= 1 || spills(large, other, cut)) continue;
      const isDetached = cut === Infinity && separation(large, other) > NEAR;
      if (isDetached && !areCoplanar(large, other, square, planes.within(i, square))) continue;
      if (!(
        isDetached && isParted(large, other, [...touching[large.index], ...touching[other.index]])
      ))
        large.absorb(other);
    }
  }
}
