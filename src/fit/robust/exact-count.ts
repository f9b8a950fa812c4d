// More planes than the data shows, for a caller who knows how many there are.
import { momentsOf } from '../../math/moments.js';
import { createComponent, resampled, type Component } from './component.js';
import { MixtureFit } from './mixture-fit.js';
import type { Draw } from './sampler.js';
import { search, type SearchContext } from './search.js';
import { bestSplit } from './split.js';

interface Addition {
  /** In nats. */
  gain: number;
  parts: Component[];
  replaces?: Component;
}

/** The best window among the unexplained points, however weak. */
async function fromClutter(context: SearchContext, fit: MixtureFit): Promise<Addition[]> {
  const free = fit.byPoint(() => 0, 1);
  const indices = Uint32Array.from(free.keys()).filter((i) => free[i] > 0);
  const { dim } = fit.sample;
  if (indices.length < dim + 2) return [];
  const { pool, candidates } = await search(context, fit.sample, indices, 'thorough', context.limits.halfWindow, 0);
  if (candidates.length === 0) return [];
  const { node, normal, offset, halfWidth, score } = candidates.reduce((a, b) => (b.score > a.score ? b : a));
  const inside = Array.from({ length: node.size }, (_, i) => node.first + i)
    .filter((i) => Math.abs(normal.reduce((sum, value, k) => sum + value * pool.positions[i * dim + k], -offset)) <= halfWidth);
  return inside.length > dim ? [{ gain: score, parts: [createComponent(momentsOf(pool.positions, dim, inside), context.limits)] }] : [];
}

/** Adds up to `missing` planes, each time the new plane or the split that gains most. */
export async function withMorePlanes(
  context: SearchContext, { sample, rate }: Draw, planes: readonly Component[], missing: number, checkpoint: () => Promise<void>,
): Promise<Component[]> {
  const fit = new MixtureFit(context.kernels, context.limits, sample);
  try {
    fit.planes = planes.map((plane) => resampled(plane, rate));
    let result = fit.planes;
    for (let added = 0; added <= missing; added++) {
      await checkpoint();
      // The EM may starve a plane that the data does not want. Then the planes stay as they were proposed.
      for (let step = 0; step < 3 && fit.planes.length > 0; step++) {
        fit.planes = await fit.step();
        if (fit.planes.length === result.length) result = fit.planes;
      }
      if (added === missing || fit.planes.length < result.length) break;
      const splits = [...fit.membersOf(fit.planes)].flatMap(([plane, members]) => {
        const best = bestSplit(plane, sample, members, context.limits, true);
        return best ? { ...best, replaces: plane } : [];
      });
      const [best] = [...(await fromClutter(context, fit)), ...splits].sort((a: Addition, b) => b.gain - a.gain) as Addition[];
      if (!best) break;
      fit.planes = result = [...fit.planes.filter((plane) => plane !== best.replaces), ...best.parts.map((part) => ({ ...part, alone: true }))];
    }
    return result.map((plane) => resampled(plane, 1 / rate));
  } finally {
    fit.release();
  }
}
