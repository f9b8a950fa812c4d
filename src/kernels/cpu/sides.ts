import { headWords, MOST_SIDED, PairWord, pairWords, SIDE_ODDS } from '../mixture.js';

/** The hard choice of a pair at one point: the likeliest, or the second where the point lies on that one's side of their edge. */
export class PairChoice {
  private best = -1;
  private bestDensity = 0.5;
  private bestDistance = 0.5;
  private second = -1;
  private secondDensity = 0.5;
  private secondDistance = 0.5;

  constructor(
    private readonly pairs: Float32Array,
    private readonly dim: number,
  ) {}

  start(clutter: number): void {
    this.best = this.second = -1;
    this.bestDensity = this.secondDensity = clutter;
  }

  offer(pair: number, density: number, distance: number): void {
    if (density > this.bestDensity) {
      this.second = this.best;
      this.secondDensity = this.bestDensity;
      this.secondDistance = this.bestDistance;
      this.best = pair;
      this.bestDensity = density;
      this.bestDistance = distance;
    } else if (density > this.secondDensity) {
      this.second = pair;
      this.secondDensity = density;
      this.secondDistance = distance;
    }
  }

  /** -1 for the clutter. `first` is the tile's first pair. */
  chosen(first: number): number {
    const { best, second } = this;
    if (second < 0 || SIDE_ODDS * this.secondDensity <= this.bestDensity) return best;
    if (Math.max(best, second) - first >= MOST_SIDED) return best;
    const [own, other] = [this.sideOf(best, second - first), this.sideOf(second, best - first)];
    return this.bestDistance * other > this.secondDistance * own ? second : best;
  }

  private sideOf(pair: number, place: number): number {
    const { pairs, dim } = this;
    const at = pair * pairWords(dim) + headWords(dim);
    return (
      ((pairs[at + PairWord.Ahead] >> place) & 1) - ((pairs[at + PairWord.Behind] >> place) & 1)
    );
  }
}
