// Splits into layers: a surface whose distances have several modes is tried as a parallel surface for each.
import { PROFILE_BINS, PROFILE_BINS_PER_SCALE } from '../../kernels/mixture.js';
import { addScaled, dimOf } from '../../manifold/vector.js';
import { PROFILED_SHARE, SPLIT_MARGIN, VALLEY } from './constants.js';
import type { Step } from './mixture.js';
import { labelCost, mergeRatio } from './score.js';
import type { Split } from './split.js';
import { sumOf } from './stretches.js';
import { Surface } from './surface.js';

/** A layer with fewer points makes no valley beyond chance. */
const FEWEST = 20;

/** The bins at which a profile, smoothed, falls well below the peaks on both sides. */
function valleys(profile: Uint32Array): number[] {
  const found: number[] = [];
  let [peak, floor, floorAt] = [0, 0, 0];
  for (let bin = 0; bin < PROFILE_BINS; bin++) {
    const count =
      profile[bin] + (bin ? profile[bin - 1] : 0) + (bin + 1 < PROFILE_BINS ? profile[bin + 1] : 0);
    const lesser = Math.min(peak, count);
    if (floor < VALLEY * lesser && lesser - floor > 3 * Math.sqrt(lesser + floor)) {
      found.push(floorAt);
      peak = 0;
    }
    if (count > peak) peak = count;
    if (count < peak && count >= floor) continue;
    floor = count;
    floorAt = bin;
  }
  return found;
}

/** A layer for each run of bins between two of `ends`. */
function peel(parent: Surface, profile: Uint32Array, ends: number[]): Split {
  const {
    normal,
    moments: { mean, covariance, weight },
    scale,
  } = parent;
  const dim = dimOf(normal);
  const total = sumOf(profile);
  const variance = (parent.thickness * (parent.count - dim)) / weight;
  const modes = ends.slice(1).map((end, k) => {
    let [count, first, second] = [0, 0, 0];
    for (let bin = ends[k]; bin < end; bin++) {
      const place = ((bin + 0.5 - PROFILE_BINS / 2) / PROFILE_BINS_PER_SCALE) * scale;
      count += profile[bin];
      first += profile[bin] * place;
      second += profile[bin] * place * place;
    }
    return {
      count: (count * parent.count) / total,
      offset: first / count,
      variance: 0.75 * (second / count - (first / count) ** 2),
    };
  });
  const parts = modes.map(({ count, offset, variance: own }) => {
    const noise = Math.max(parent.floor, Math.sqrt(own / Math.max(1, parent.thickness)));
    const thinned = covariance.map(
      (value, k) => value + (own - variance) * normal[(k / dim) | 0] * normal[k % dim],
    );
    return new Surface(
      normal,
      { weight: count / noise ** 2, mean: addScaled(mean, normal, offset), covariance: thinned },
      count,
      noise,
    ).refit();
  });
  const ratio =
    (SPLIT_MARGIN / 1.02) *
    Math.max(
      ...parts
        .slice(1)
        .map((part, k) => mergeRatio(parts[k], part, labelCost(parts[k].count, part.count))),
    );
  return { parent, parts, ratio };
}

export function findLayers({ pairs: { surfaces }, profiles }: Step): Split[] {
  const splits: Split[] = [];
  for (let j = 0; j < surfaces.length; j++) {
    const parent = surfaces[j];
    if (parent.owner !== parent || parent.count < 2 * FEWEST) continue;
    const profile = profiles.subarray(j * PROFILE_BINS, (j + 1) * PROFILE_BINS);
    // The profile is from before the merges. A large surface takes some scrap in nearly every step, and that does not outdate it.
    if (parent.age === 0 && sumOf(profile) < PROFILED_SHARE * parent.count) continue;
    const cuts = valleys(profile);
    if (cuts.length > 0) splits.push(peel(parent, profile, [0, ...cuts, PROFILE_BINS]));
  }
  return splits;
}
