// Merges between surfaces that do not touch.
import { addScaled, dimOf, dot, quadraticForm } from '../../manifold/vector.js';
import type { Dim, Int } from '../../portable.js';
import {
  CLEAR_GAP,
  CROSSING_SHARE,
  COPLANAR_REACH,
  NEAR,
  PARTED_SHARE,
  PARTING_SHARE,
} from './constants.js';
import { detachedRatio, mergeRatio } from './score.js';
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
  /** The squared distances of all that the last `near` met. */
  private readonly squares: Float64Array;
  private met = 0;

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
    this.squares = new Float64Array(all.length);
  }

  /** The smaller surfaces within reach of surface i that lie roughly in its plane, nearest first. */
  near(i: Int): { other: Surface; square: number }[] {
    const { surfaces, dim, means, normals, slacks, squares } = this;
    const { length, breadth, count } = surfaces[i];
    const reach = COPLANAR_REACH * length;
    const found: { other: Surface; square: number }[] = [];
    const narrowness = 1 / (breadth * breadth);
    let j = i;
    let met = 0;
    while (j > 0 && means[i * dim] - means[(j - 1) * dim] < reach) j--;
    for (; j < slacks.length && means[j * dim] - means[i * dim] < reach; j++) {
      let square = 0;
      let off = 0;
      for (let k = 0; k < dim; k++) {
        const gap = means[j * dim + k] - means[i * dim + k];
        square += gap * gap;
        off += normals[i * dim + k] * gap;
      }
      // One branch for all the tests, as each alone could not be predicted.
      const isMet = Number(j !== i) & Number(square <= reach * reach);
      squares[met] = square;
      met += isMet;
      const excess = off * off,
        room = 4 + square * narrowness;
      const isInPlane = Number(!(excess > room * slacks[i])) | Number(!(excess > room * slacks[j]));
      if (!(isMet & isInPlane)) continue;
      const slack = Math.max(slacks[i], slacks[j]);
      const other = surfaces[j];
      const along = dot(surfaces[i].normal, other.normal);
      if (!other.heir && other.count <= count && (1 - along * along) * other.breadth ** 2 < slack)
        found.push({ other, square });
    }
    this.met = met;
    return found.sort((p, q) => p.square - q.square);
  }

  /** How many of the surfaces that `near` met are no further than this. */
  within(square: number): number {
    const { met, squares } = this;
    let count = 0;
    for (let k = 0; k < met; k++) count += Number(squares[k] <= square);
    return count;
  }
}

/** Each surface, largest first, tries the smaller ones. Without `touching`, as with a window, distance does not count. */
export function joinCoplanar(all: Surface[], touching?: Surface[][]): void {
  if (all.length < 2) return;
  const planes = new Planes(all);
  const { surfaces } = planes;
  for (const i of surfaces.map((_, j) => j).sort((p, q) => surfaces[q].count - surfaces[p].count)) {
    const large = surfaces[i];
    if (large.heir) continue;
    for (const { other, square } of planes.near(i)) {
      if (mergeRatio(large, other, 0) >= 1) continue;
      const isDetached = touching !== undefined && separation(large, other) > NEAR;
      // The more surfaces lie nearer, the likelier it is that one is coplanar by chance.
      if (isDetached && detachedRatio(large, other, planes.within(square)) >= 1) continue;
      if (!(
        isDetached && isParted(large, other, [...touching[large.index], ...touching[other.index]])
      ))
        large.absorb(other);
    }
  }
}
