// More planes than the data shows, for a caller who knows how many there are.
import { momentsOf } from '../../math/moments.js';
import { createComponent, resampled, type Component } from './component.js';
import { chanceLevel } from './evidence.js';
import { coplanarGroups } from './groups.js';
import { MixtureFit } from './mixture-fit.js';
import type { NoiseLimits } from './noise-limits.js';
import type { Draw } from './sampler.js';
import { search, type SearchContext } from './search.js';
import { residual } from './select.js';
import { bestSplit } from './split.js';

interface Addition {
  /** In nats, over what chance gives. */
  gain: number;
  parts: Component[];
  replaces?: Component;
}

const STEPS = 3;

/** The plane, taking all of its slab however much clutter there is. */
function insistent(plane: Component): Component {
  return { ...plane, support: { ...plane.support, clutter: plane.support.clutter.map(() => 0) } };
}

/** The best window among the unexplained points, however weak. */
async function fromClutter(context: SearchContext, fit: MixtureFit): Promise<Addition[]> {
  const free = fit.byPoint(() => 0, 1);
  const indices = Uint32Array.from(free.keys()).filter((i) => free[i] > 0);
  const { dim } = fit.sample;
  if (indices.length < dim + 2) return [];
  const { pool, candidates } = await search(
    context,
    fit.sample,
    indices,
    'thorough',
    context.limits.halfWindow,
    0,
  );
  if (candidates.length === 0) return [];
  const best = candidates.reduce((a, b) => (b.score > a.score ? b : a));
  const { node, halfWidth, score } = best;
  const inside = Array.from({ length: node.size }, (_, i) => node.first + i).filter(
    (i) => Math.abs(residual(best, pool, i)) <= halfWidth,
  );
  if (inside.length <= 2 * dim) return [];
  const plane = createComponent(momentsOf(pool.positions, dim, inside), context.limits);
  return [{ gain: score - chanceLevel(node.size, dim, indices.length), parts: [insistent(plane)] }];
}

/** The planes with each set of coplanar parts as one component, so that a split divides a plane of the result. */
function asReported(planes: readonly Component[], limits: NoiseLimits): Component[] {
  const joined = coplanarGroups(planes, limits.halfWindow && 2 * limits.halfWindow).filter(
    ({ members }) => members.length > 1,
  );
  return [
    ...planes.filter((_, j) => !joined.some(({ members }) => members.includes(j))),
    ...joined.map(({ moments, members }) =>
      createComponent(
        moments,
        limits,
        members.map((j) => planes[j]),
      ),
    ),
  ];
}

/** Adds up to `missing` planes, each time the new plane or the split that gains most. */
export async function withMorePlanes(
  context: SearchContext,
  { sample, rate }: Draw,
  planes: readonly Component[],
  missing: number,
  checkpoint: () => Promise<void>,
): Promise<Component[]> {
  const fit = new MixtureFit(context.kernels, context.limits, sample);
  try {
    fit.planes = asReported(planes, context.limits).map((plane) => resampled(plane, rate));
    for (let added = 0; added <= missing; added++) {
      await checkpoint();
      for (let step = 0; step < STEPS && fit.planes.length > 0; step++)
        fit.planes = await fit.step(true);
      if (added === missing) break;
      const splits: Addition[] = [...fit.membersOf(fit.planes)].flatMap(([plane, members]) => {
        const best = bestSplit(plane, sample, members, context.limits, true);
        return best ? { ...best, replaces: plane } : [];
      });
      const [best] = [...(await fromClutter(context, fit)), ...splits].sort(
        (a, b) => b.gain - a.gain,
      );
      if (!best) break;
      fit.planes = [
        ...fit.planes.filter((plane) => plane !== best.replaces),
        ...best.parts.map((part) => ({ ...part, alone: true })),
      ];
    }
    return fit.planes.map((plane) => resampled(plane, 1 / rate));
  } finally {
    fit.release();
  }
}
