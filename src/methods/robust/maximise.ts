// The M-step: from the pairs' sums to each surface's plane, support and local noise.
import { CUT, Sum, sumWords } from '../../kernels/mixture.js';
import { extents, leastVariance } from '../../math/least-variance.js';
import type { Moments } from '../../math/moments.js';
import type { Dim } from '../../portable.js';
import {
  LEAST_ASPECT,
  LEAST_FLATNESS,
  ROD_CLUTTER,
  ROD_FLATNESS,
  ROD_POINTS,
  ROD_REST,
  SPREAD_CLUTTER,
  SPREAD_GAIN,
  SPREAD_OVER_USUAL,
  SPREAD_SHARE,
  TILE_COST,
} from './constants.js';
import { FrameSums } from './frame-sums.js';
import type { Pairs } from './pairs.js';
import { Entry, Support } from './support.js';
import type { Surface } from './surface.js';
import type { Tiles } from './tiles.js';

const scratch = new Float64Array(256);

/** The variance of a pair's distances about their own best plane, by eliminating the other coordinates in turn. */
function localVariance(sums: Float32Array, at: number, dim: Dim): number {
  const part = 1 / sums[at];
  for (let row = 0, next = at + 1 + dim; row < dim; row++) {
    for (let k = 0; k <= row; k++)
      scratch[row * dim + k] = sums[next++] - sums[at + 1 + row] * sums[at + 1 + k] * part;
  }
  for (let axis = dim - 1; axis > 0; axis--) {
    // Across a lone scan line the spread is the noise's own, and explains nothing.
    const pivot = scratch[axis * dim + axis] + scratch[0];
    if (!(pivot > 0)) continue;
    for (let row = 0; row < axis; row++) {
      for (let k = 0; k <= row; k++)
        scratch[row * dim + k] -= (scratch[axis * dim + row] * scratch[axis * dim + k]) / pivot;
    }
  }
  return Math.max(0, scratch[0]) * part;
}

/** In 3D, the least variance of a pair's points along a direction within its plane. */
function narrowVariance(sums: Float32Array, at: number): number {
  const part = 1 / sums[at];
  const u = sums[at + 2] * part;
  const v = sums[at + 3] * part;
  const uu = sums[at + 6] * part - u * u;
  const uv = sums[at + 8] * part - u * v;
  const vv = sums[at + 9] * part - v * v;
  return (uu + vv) / 2 - Math.sqrt(((uu - vv) / 2) ** 2 + uv * uv);
}

/** Whether the points that it shares with other surfaces, which have this `leverage`, could be all its breadth. */
const isCable = ({ breadth, length, count }: Surface, leverage: number): boolean =>
  breadth < 2 * LEAST_ASPECT * length && leverage > count * breadth ** 2;

/** Whether its `lined` points, of these moments, make one line, and the others are no more than clutter. */
function isRod(
  { count, below, above, scale }: Surface,
  { weight: lined, covariance }: Moments,
): boolean {
  return (
    lined > count / 2 &&
    count - lined < Math.max(ROD_REST * count, ROD_CLUTTER * (below + above + 3)) &&
    extents(covariance, 3, leastVariance(covariance, 3)).breadth < ROD_FLATNESS * scale
  );
}

/** Whether a pair only cuts a strip from something else. It has far less of its tile than its surface usually does, or far more clutter on both sides. */
function cutsStrip(usual: Surface, share: number, sums: Float32Array, at: number): boolean {
  const beside = Math.min(sums[at + Sum.Below], sums[at + Sum.Above]) / sums[at + Sum.Share];
  const most =
    SPREAD_CLUTTER + (SPREAD_OVER_USUAL * Math.min(usual.below, usual.above)) / usual.count;
  // Before its first step, nothing is usual.
  return usual.share > 0 && (share <= SPREAD_SHARE * usual.share || beside > most);
}

const enum Total {
  Count,
  Share,
  Gain,
  Below,
  Above,
  Covered,
  Lined,
  Leverage,
  Freedom,
  LogNoise,
  Roughness,
  Words,
}

export function maximise(tiles: Tiles, pairs: Pairs, sums: Float32Array, cut = Infinity): Support {
  const { dim, pivots, sampleStarts } = tiles;
  const { surfaces, listed, starts } = pairs;
  const words = sumWords(dim);
  const support = new Support(tiles.count, dim, starts[tiles.count], [...surfaces]);
  const { values } = support;
  const frames = new FrameSums(dim, surfaces.length);
  // Of the pairs whose points lie in a line.
  const lines = new FrameSums(dim, dim === 3 ? surfaces.length : 0);
  const totals = new Float64Array(surfaces.length * Total.Words);
  for (let tile = 0; tile < tiles.count; tile++) {
    for (let pair = starts[tile]; pair < starts[tile + 1]; pair++) {
      const j = pairs.surface[pair];
      const at = pair * words;
      const to = j * Total.Words;
      const count = sums[at + Sum.Share];
      const gain = sums[at + Sum.Gain];
      totals[to + Total.Below] += sums[at + Sum.Below];
      totals[to + Total.Above] += sums[at + Sum.Above];
      if (!(count > 0.3 && sums[at + Sum.Moments] > 0)) continue;
      const share = count / (sampleStarts[tile + 1] - sampleStarts[tile]);
      const precision = 1 / (pairs.noise[pair] * pairs.noise[pair]);
      totals[to + Total.Covered] += sums[at + Sum.Covered];
      totals[to + Total.Gain] += Math.max(0, gain - TILE_COST);
      totals[to + Total.Leverage] += sums[at + Sum.Covered] * tiles.width[tile] ** 2;
      // A window says how thick a plane may be, not how thick it is.
      const blur = cut < Infinity ? Math.max(surfaces[j].noise, cut / CUT) : pairs.noise[pair];
      if (dim === 3 && narrowVariance(sums, at + Sum.Moments) < (LEAST_FLATNESS * blur) ** 2) {
        totals[to + Total.Lined] += count;
        if (count > ROD_POINTS) {
          lines.locate(listed[j], pivots, tile);
          lines.add(j, sums, at, count / sums[at + Sum.Moments]);
        }
      }
      frames.locate(listed[j], pivots, tile);
      // A few points that the plane gains nothing by would only lever it.
      if (gain > TILE_COST || count > Math.min(2 * dim, surfaces[j].count / 4)) {
        totals[to + Total.Count] += count;
        totals[to + Total.Share] += count * share;
        frames.add(j, sums, at, (precision * count) / sums[at + Sum.Moments]);
      }
      const entry = support.add(tile, j, count, pair);
      values[entry + Entry.Spreads] = Number(
        gain > SPREAD_GAIN && !cutsStrip(surfaces[j], share, sums, at),
      );
      values[entry + Entry.Variance] = frames.spread(sums, at);
      frames.centroid(listed[j], sums, at, values, entry + Entry.Mean);
      const freedom = count - dim - 1;
      if (freedom < 1) continue;
      const variance = (localVariance(sums, at + Sum.Moments, dim) * count) / freedom;
      const logNoise =
        Math.log(Math.max(variance, (pairs.scale[pair] * pairs.scale[pair]) / 64)) / 2;
      values[entry + Entry.Freedom] = freedom;
      values[entry + Entry.LogNoise] = logNoise;
      totals[to + Total.Freedom] += freedom;
      totals[to + Total.LogNoise] += freedom * logNoise;
      totals[to + Total.Roughness] += freedom * variance * precision;
    }
  }
  refitAll(pairs, totals, frames, lines, dim);
  return support;
}

function refitAll(
  { surfaces, listed }: Pairs,
  totals: Float64Array,
  frames: FrameSums,
  lines: FrameSums,
  dim: Dim,
): void {
  for (let j = 0; j < surfaces.length; j++) {
    const surface = surfaces[j];
    const at = j * Total.Words;
    const freedom = totals[at + Total.Freedom];
    surface.count = totals[at + Total.Count];
    if (surface.count < dim + 0.5) {
      surface.index = -1;
      continue;
    }
    surface.moments = frames.moments(j, listed[j]);
    surface.share = totals[at + Total.Share] / surface.count;
    surface.gain = totals[at + Total.Gain];
    surface.below = totals[at + Total.Below];
    surface.above = totals[at + Total.Above];
    surface.covered = totals[at + Total.Covered];
    surface.age++;
    surface.refit();
    const lined = totals[at + Total.Lined];
    surface.isFilament =
      lined > surface.count / 2 &&
      (isCable(surface, totals[at + Total.Leverage]) ||
        isRod(surface, lines.moments(j, listed[j])));
    surface.noise = freedom > 0 ? Math.exp(totals[at + Total.LogNoise] / freedom) : surface.scale;
    surface.roughness = freedom > 0 ? totals[at + Total.Roughness] / freedom : 1;
  }
}
