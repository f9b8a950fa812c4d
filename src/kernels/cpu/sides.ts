import type { Dim } from '../../portable.js';
import {
  CUT,
  FREEDOM,
  headWords,
  MOST_SIDED,
  PairWord,
  pairWords,
  SIDE_ODDS,
  TileWord,
  tileWords,
  type MixtureTable,
} from '../mixture.js';

/** The hard choice of a pair at one point: the likeliest, or the second where the point lies on that one's side of their edge. */
export class PairChoice {
  constructor(
    private readonly table: MixtureTable,
    private readonly dim: Dim,
  ) {}

  /** -1 for the clutter. */
  choose(positions: Float64Array, point: number, tile: number): number {
    const { dim } = this;
    const [head, pairStride] = [headWords(dim), pairWords(dim)];
    const { tiles, pairs, cut } = this.table;
    const tileAt = tile * tileWords(dim);
    const first = tiles[tileAt + head + TileWord.FirstPair] | 0;
    const end = tiles[tileAt + head + TileWord.EndPair] | 0;
    let best = -1,
      bestDensity = tiles[tileAt + dim],
      bestDistance = 0;
    let second = -1,
      secondDensity = bestDensity,
      secondDistance = 0;
    for (let pair = first, at = first * pairStride; pair < end; pair++, at += pairStride) {
      let distance = pairs[at + dim];
      for (let k = 0; k < dim; k++)
        distance += pairs[at + k] * (positions[point * dim + k] - tiles[tileAt + k]);
      const z = distance * pairs[at + head + PairWord.InverseScale];
      if (Math.abs(z) > CUT || Math.abs(distance) > cut) continue;
      const base = 1 + (z * z) / FREEDOM;
      const density = pairs[at + head + PairWord.Peak] / (base * base * base);
      if (density > bestDensity) {
        second = best;
        secondDensity = bestDensity;
        secondDistance = bestDistance;
        best = pair;
        bestDensity = density;
        bestDistance = distance;
      } else if (density > secondDensity) {
        second = pair;
        secondDensity = density;
        secondDistance = distance;
      }
    }
    if (second < 0 || SIDE_ODDS * secondDensity <= bestDensity) return best;
    if (Math.max(best, second) - first >= MOST_SIDED) return best;
    const own = this.sideOf(best, second - first),
      other = this.sideOf(second, best - first);
    return bestDistance * other > secondDistance * own ? second : best;
  }

  private sideOf(pair: number, place: number): number {
    const { pairs } = this.table;
    const at = pair * pairWords(this.dim) + headWords(this.dim);
    return (
      ((pairs[at + PairWord.Ahead] >> place) & 1) - ((pairs[at + PairWord.Behind] >> place) & 1)
    );
  }
}
