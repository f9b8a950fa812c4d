// A sensor at rest, or a survey that was merged twice, gives each point several times, a hair apart.
// The score would take every copy for new evidence, and any three such clumps for a plane.
import { extents, leastVariance } from '../../math/least-variance.js';
import { momentsOf } from '../../math/moments.js';
import { quantile } from '../../math/order-statistic.js';
import type { Dim, Int } from '../../portable.js';
import {
  CHANCE_GAP,
  CLEAR_FLATNESS,
  CLUMPED_BY_CHANCE,
  CLUMPED_SURELY,
  CLUMPED_WIDELY,
  COPIES_WORTH,
  FEW_POINTS,
  LEAST_ASPECT,
  LEAST_SPARED,
  LINE_GAP,
  POOLED_STRETCHES,
  TWINNED,
} from './constants.js';
import { countedUnder, pooledAround, stretchesFor, unitStrides, type Strides } from './strides.js';

/** A probe sees the points that lie so many places before and after it on the curve. Each stands for those since the last. */
const STEPS = [
  0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25, 32, 40, 50, 64, 80, 100, 128, 160, 200, 256,
];

/** How many probes a cloud gets, and the last of the `STEPS` that fits between them. */
function layoutFor(count: Int): { probes: Int; last: Int } {
  const probes = stretchesFor(count);
  return { probes, last: STEPS.filter((step) => (2 * step + 1) * probes <= count).length - 1 };
}

/** Which of `count` sorted points the probes see, in falling order. */
export function planProbes(count: Int): Uint32Array {
  const { probes, last } = layoutFor(count);
  const places = new Uint32Array(last > 1 ? probes * (2 * last + 1) : 0);
  for (let probe = probes - 1, at = 0; at < places.length; probe--) {
    const middle = Math.floor(((probe + 0.5) * count) / probes);
    for (let k = last; k >= -last; k--) places[at++] = middle + (k < 0 ? -STEPS[-k] : STEPS[k]);
  }
  return places;
}

/** One probe's points, nearest first. */
class Nearest {
  readonly order = new Int32Array(2 * STEPS.length);
  readonly squares = new Float64Array(2 * STEPS.length);
  /** How many neighbours each stands for, with all that are nearer. */
  readonly counts = new Int32Array(2 * STEPS.length);

  constructor(
    private readonly boxes: Float32Array,
    private readonly dim: Dim,
    private readonly last: Int,
  ) {}

  /** By insertion, as the curve's order is nearly that of the distances. */
  gather(middle: Int): void {
    const { boxes, dim, order, squares, counts, last } = this;
    for (let n = 0; n <= 2 * last; n++) {
      const i = middle + (n & 1 ? -(n + 1) >> 1 : n >> 1);
      let square = 0;
      for (let k = 0; k < dim; k++)
        square += (boxes[2 * dim * i + k] - boxes[2 * dim * middle + k]) ** 2;
      let at = n;
      for (; at > 0 && squares[at - 1] > square; at--) {
        order[at] = order[at - 1];
        squares[at] = squares[at - 1];
      }
      order[at] = i;
      squares[at] = square;
    }
    for (let n = 1; n <= 2 * last; n++) {
      const k = Math.abs(order[n] - middle);
      counts[n] = counts[n - 1] + STEPS[k] - STEPS[k - 1];
    }
  }

  /** How far out the probe has `size` neighbours, as a place in `order`. */
  rankOf(size: number): Int {
    let rank = 1;
    while (this.counts[rank] < size) rank++;
    return rank;
  }

  /** Whether the probe's nearest `size` neighbours lie apart from as many more. */
  isClump(size: number): boolean {
    const { boxes, dim, order, squares } = this;
    const [near, far] = [this.rankOf(size), this.rankOf(2 * size)];
    // Twice as many points reach twice as far along a line, and less far on a surface. In 2D lines are the rule, so chance must do less.
    const gap = Math.sqrt(squares[far] / squares[near]);
    if (!(gap > (dim === 2 ? 2 : 1) * (LINE_GAP + CHANCE_GAP / Math.sqrt(size)))) return false;
    if (size <= dim) return true;
    // More could be a small face, and many a whole shed, unless they lie on a ray or in a mere speck.
    const corners = Array.from({ length: near + 1 }, (_, n) => 2 * order[n]);
    const { covariance } = momentsOf(boxes, dim, corners);
    const variance = leastVariance(covariance, dim);
    const { breadth, length } = extents(covariance, dim, variance);
    if (breadth < LEAST_ASPECT * length) return true;
    return breadth < CLEAR_FLATNESS * Math.sqrt(variance) && (size < FEW_POINTS || gap > size);
  }
}

/** Near a sensor, clumps run together. So where they are the rule, a probe in a denser place than theirs counts as one too. */
function addCrowded(hits: Float64Array, reaches: Float64Array): void {
  const ofClumps: number[] = [];
  for (let probe = 0; probe < hits.length; probe++) if (hits[probe]) ofClumps.push(reaches[probe]);
  if (ofClumps.length < CLUMPED_WIDELY * hits.length) return;
  const usual = quantile(ofClumps, 0.5);
  for (let probe = 0; probe < hits.length; probe++) if (reaches[probe] < usual) hits[probe] = 1;
}

/** What thins `count` sorted points to about one of each clump. `boxes` are those of the points of `planProbes`. */
export function stridesOverClumps(boxes: Float32Array, dim: Dim, count: Int): Strides {
  const { probes, last } = layoutFor(count);
  const strides = unitStrides(count);
  if (boxes.length === 0) return strides;
  const sizes = STEPS.filter((size) => size > 0 && 2 * size <= STEPS[last]);
  /** For each size, 1 where a probe lies in such a clump. */
  const hits = sizes.map(() => new Float64Array(probes));
  /** And the square of the distance to twice as many points, which from a clump is that to the next. */
  const reaches = sizes.map(() => new Float64Array(probes));
  const nearest = new Nearest(boxes, dim, last);
  for (let probe = 0; probe < probes; probe++) {
    nearest.gather((probes - 1 - probe) * (2 * last + 1) + last);
    for (let k = 0; k < sizes.length; k++) {
      hits[k][probe] = Number(nearest.isClump(sizes[k]));
      reaches[k][probe] = nearest.squares[nearest.rankOf(2 * sizes[k])];
    }
  }
  // But for twins, which an ordinary scan may have many of.
  for (let k = 1; k < sizes.length; k++) addCrowded(hits[k], reaches[k]);
  sizes.forEach((size, k) =>
    pooledAround(hits[k]).forEach((count, probe) => {
      const share = count / POOLED_STRETCHES;
      if (size === 1 && share < TWINNED) return;
      const excess = share - CLUMPED_BY_CHANCE;
      const belief = Math.min(1, excess / (CLUMPED_SURELY - CLUMPED_BY_CHANCE));
      strides[probe] = Math.max(strides[probe], 1 + belief * (size - COPIES_WORTH));
    }),
  );
  return countedUnder(strides) < 1 - LEAST_SPARED ? strides : strides.fill(1);
}
