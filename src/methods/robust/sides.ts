// Where two surfaces end on the line in which their planes cross, a point's side of that line tells its surface better than its
// distances do. Noise moves it along the normals, and so hardly across the line.
import {
  headWords,
  MOST_SIDED,
  PairWord,
  pairWords,
  TileWord,
  tileWords,
  type MixtureTable,
} from '../../kernels/mixture.js';
import { dot, quadraticForm } from '../../manifold/vector.js';
import type { Dim } from '../../portable.js';
import { ENDS_AT, STEP_COSINE } from './constants.js';
import type { Surface } from './surface.js';

/** 1 or -1 for the side of `b`'s plane on which `a` lies, or 0 where it goes on through it. */
function sideOf({ moments: { mean, covariance } }: Surface, { normal, moments }: Surface): number {
  const distance = dot(normal, mean) - dot(normal, moments.mean);
  return distance ** 2 > ENDS_AT ** 2 * quadraticForm(covariance, normal) ? Math.sign(distance) : 0;
}

/** Sets `PairWord.Ahead` and `Behind` for the pairs of each tile whose surfaces meet in an edge. */
export function markSides({ tiles, pairs }: MixtureTable, surfaces: Surface[], dim: Dim): void {
  const [head, tileStride, pairStride] = [headWords(dim), tileWords(dim), pairWords(dim)];
  const mark = (pair: number, side: number, other: number): void => {
    pairs[pair * pairStride + head + (side > 0 ? PairWord.Ahead : PairWord.Behind)] += 1 << other;
  };
  for (let at = head; at < tiles.length; at += tileStride) {
    const first = tiles[at + TileWord.FirstPair];
    const end = Math.min(tiles[at + TileWord.EndPair], first + MOST_SIDED);
    for (let p = first + 1; p < end; p++) {
      const a = surfaces[pairs[p * pairStride + head + PairWord.Plane]];
      for (let q = first; q < p; q++) {
        const b = surfaces[pairs[q * pairStride + head + PairWord.Plane]];
        const own = sideOf(a, b);
        const other = own && sideOf(b, a);
        // At a step, one lies above the other and the other below it, and they never cross.
        if (other === 0 || own * other * dot(a.normal, b.normal) < -STEP_COSINE) continue;
        mark(p, own, q - first);
        mark(q, other, p - first);
      }
    }
  }
}
