// Merges between surfaces that do not touch.
import { addScaled, dot, quadraticForm } from '../../manifold/vector.js';
import { NEAR, COPLANAR_REACH, PARTING_SHARE } from './constants.js';
import { detachedRatio, mergeRatio } from './score.js';
import type { Surface } from './surface.js';

/** How far apart two surfaces are: 1 for the halves of an even strip. */
function separation({ moments: a }: Surface, { moments: b }: Surface): number {
  const gap = addScaled(a.mean, b.mean, -1);
  return (
    dot(gap, gap) /
    Math.sqrt(3) /
    (Math.sqrt(quadraticForm(a.covariance, gap)) + Math.sqrt(quadraticForm(b.covariance, gap)))
  );
}

/** Whether another surface stands between two: its middle is in the ball that has theirs as a diameter (Gabriel and Sokal, 1969). */
export function isParted(a: Surface, b: Surface, others: Surface[]): boolean {
  const [p, q] = [a.moments.mean, b.moments.mean];
  // Lines that cross are never parted by it.
  return (
    p.length === 3 &&
    Math.min(a.count, b.count) > 0.1 * Math.max(a.count, b.count) &&
    others.some(
      (other) =>
        other !== a &&
        other !== b &&
        other.count > PARTING_SHARE * Math.min(a.count, b.count) &&
        other.moments.mean.reduce((sum, x, k) => sum + (x - p[k]) * (x - q[k]), 0) < 0,
    )
  );
}

/** Each surface, largest first, tries the smaller ones within reach. */
export function joinCoplanar(all: Surface[], touching: Surface[][] | undefined): void {
  const surfaces = all.toSorted((a, b) => a.moments.mean[0] - b.moments.mean[0]);
  const dim = surfaces[0]?.normal.length;
  const means = new Float64Array(surfaces.flatMap(({ moments }) => moments.mean));
  for (const i of [...surfaces.keys()].sort((p, q) => surfaces[q].count - surfaces[p].count)) {
    const large = surfaces[i];
    if (large.heir) continue;
    const reach = COPLANAR_REACH * large.length;
    const near: { other: Surface; square: number }[] = [];
    for (const way of [-1, 1]) {
      for (
        let j = i + way;
        j >= 0 && j < surfaces.length && Math.abs(means[j * dim] - means[i * dim]) < reach;
        j += way
      ) {
        let square = 0;
        for (let k = 0; k < dim; k++) square += (means[j * dim + k] - means[i * dim + k]) ** 2;
        if (square < reach * reach && !surfaces[j].heir && surfaces[j].count <= large.count)
          near.push({ other: surfaces[j], square });
      }
    }
    const parallel = near.filter(
      ({ other }) =>
        (1 - dot(large.normal, other.normal) ** 2) * other.breadth ** 2 <
        9 * Math.max(large.scale, other.scale) ** 2,
    );
    for (const { other, square } of parallel.sort((p, q) => p.square - q.square)) {
      if (!touching || separation(large, other) < NEAR) {
        if (mergeRatio(large, other, 0) < 1) large.absorb(other);
        continue;
      }
      if (isParted(large, other, [...touching[large.index], ...touching[other.index]])) continue;
      // The more surfaces lie nearer, the likelier it is that one is coplanar by chance.
      const rivals = near.reduce((count, rival) => count + Number(rival.square <= square), 0);
      if (detachedRatio(large, other, rivals) < 1) large.absorb(other);
    }
  }
}
