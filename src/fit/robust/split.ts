// When one plane is two. The search takes a shallow ridge, two close layers, or noise that grows with range, for one thicker plane.
import { dot } from '../../manifold/vector.js';
import { momentsOf } from '../../math/moments.js';
import { alike, createComponent, type Component } from './component.js';
import { misfit } from './coplanar.js';
import type { NoiseLimits } from './noise-limits.js';
import { SIDE_GAIN, SplitTrial } from './split-trial.js';
import { thinned, type WorkingSet } from './working-set.js';

/** The most points of a plane that the trial uses. */
const TRIAL_POINTS = 400;

export interface Split {
  parts: Component[];
  /** In nats, over what chance gives. */
  gain: number;
}

/** The two planes that explain `all`, the plane's points in the sample, best. Unless `forced`, they must be clearly better than it. */
export function bestSplit(
  plane: Component,
  sample: WorkingSet,
  all: number[],
  limits: NoiseLimits,
  forced = false,
): Split | undefined {
  const { dim } = sample;
  const members = thinned(all, TRIAL_POINTS);
  const count = members.length;
  if (count < (forced ? 6 * Math.min(dim, 3) + dim : 18 * dim)) return undefined;
  // Only the residual and the two longest tangents take part, so the trial costs the same in any dimension.
  const axes = [plane.normal, ...plane.tangents.slice(0, 2)];
  const width = axes.length;
  const local = new Float64Array(count * width);
  axes.forEach((axis, a) => {
    const shift = dot(axis, plane.moments.mean);
    for (let i = 0; i < count; i++) {
      let sum = -shift;
      for (let k = 0; k < dim; k++) sum += axis[k] * sample.positions[members[i] * dim + k];
      local[i * width + a] = sum;
    }
  });
  const trial = new SplitTrial(local, width, limits.scale(0, plane.normal, plane.moments.mean));
  const { gain, sides } = trial.best(forced);
  if (!(gain > (forced ? -Infinity : chanceGain(dim, count)))) return undefined;
  // Each part starts over the whole ground, so that the likelihood and not the cut decides where they meet.
  const parts = [0, 1].map((side) => {
    const moments = momentsOf(
      sample.positions,
      dim,
      members.filter((_, i) => sides[i] === side),
    );
    return createComponent(
      { ...moments, weight: (moments.weight * all.length) / count },
      limits,
      forced ? [] : [plane],
    );
  });
  // What would be joined again at once is not worth an iteration; sides need some slack, as the cut is only near the ridge.
  const sharper = parts.map((part) => ({ ...part, scale: 0.9 * part.scale }));
  const noisier = count >= TRIAL_POINTS / 2 && !alike(parts[0], parts[1]);
  if (!forced && !noisier && misfit(sharper[0], sharper[1]) < 1) return undefined;
  return { parts, gain: (gain + SIDE_GAIN - chanceGain(dim, count)) * all.length };
}

function chanceGain(dim: number, count: number): number {
  return ((dim + 2) * Math.log(count)) / 2 / count;
}
