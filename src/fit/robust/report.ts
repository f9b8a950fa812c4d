// From the mixture's components to the planes that the caller gets.
import type { Assignment, Cloud, Plane } from '../../kernels/kernels.js';
import type { Expectation, MixturePlane } from '../../kernels/mixture.js';
import { descend } from '../../manifold/descent.js';
import { meanSquare, pooled, type Moments } from '../../math/moments.js';
import { bestNormal } from '../axis.js';
import type { Problem, Solution } from '../problem.js';
import { isThick, type Component } from './component.js';
import { agglomerate, misfit, type Sheet } from './coplanar.js';
import { isHaze } from './model-order.js';

interface Group extends Sheet {
  members: number[];
}

/** A plane a hair outside the caller's axis limit is turned inside it, if that adds no more than this to its variance. */
const AXIS_SLACK = 0.5;

const SHAPELESS = 'No slab holds more points than its surroundings would give it by chance.';
const RULED_OUT = 'Planes were found, but none that minPoints and axis allow.';

function join(a: Group, b: Group): Group {
  const moments = pooled(a.moments, b.moments);
  const share = b.moments.weight / moments.weight;
  return {
    members: [...a.members, ...b.members],
    moments,
    normal: descend(moments.covariance, share > 0.5 ? b.normal : a.normal),
    scale: Math.sqrt((1 - share) * a.scale ** 2 + share * b.scale ** 2),
    breadth: Math.max(a.breadth, b.breadth),
    warp: (1 - share) * a.warp + share * b.warp,
  };
}

/** Almost any plane runs through a thick slab well enough, so that says nothing about the two being one. */
function blurs(wide: Group, fine: Group): boolean {
  return isThick(wide) && wide.scale > 4 * fine.scale;
}

/** Coplanar components, each set as one plane. */
function coplanarGroups(components: readonly Component[]): Group[] {
  const single = components.flatMap((plane, j) => (!plane.alone && isHaze(plane, components) ? [] : { ...plane, members: [j] }));
  const cost = (a: Group, b: Group): number => (blurs(a, b) || blurs(b, a) ? Infinity : misfit(a, b));
  return [...agglomerate<Group>(single.filter(({ alone }) => !alone), cost, join), ...single.filter(({ alone }) => alone)];
}

/**
 * Phase II: labels every point and refits each plane to its own. `mixture` is `components` and then any whose points are clutter.
 * Planes that the options rule out still compete for points, so that the others take no strips of them.
 */
export async function report({ kernels, cloud, options }: Problem, components: readonly Component[], mixture: readonly MixturePlane[]): Promise<Solution> {
  const label = async (points: Cloud): Promise<Expectation> =>
    (components.length > 0 ? kernels.expect(points, mixture, 'hard') : { labels: new Int32Array(points.count).fill(-1), tallies: [] });
  const { labels, tallies } = await label(cloud);
  const momentsOf = (group: Group, from: typeof tallies): Moments => group.members.map((j) => from[j].moments).reduce(pooled);
  const groups = coplanarGroups(components);
  const kept = groups
    .map((group) => ({ group, moments: momentsOf(group, tallies) }))
    .filter(({ moments }) => moments.weight >= Math.max(cloud.dim, options.minPoints ?? 0))
    .flatMap(({ group, moments }) => {
      const free = descend(moments.covariance, group.normal);
      const normal = options.axis ? bestNormal(moments.covariance, free, options.axis) : free;
      const variance = Math.max(meanSquare(moments, free, moments.mean), group.scale ** 2);
      const allowed = meanSquare(moments, normal, moments.mean) <= (1 + AXIS_SLACK) * variance;
      return allowed ? { group, moments, plane: { normal, origin: moments.mean } satisfies Plane } : [];
    })
    .sort((a, b) => b.moments.weight - a.moments.weight)
    .slice(0, options.planeCount ?? options.maxPlanes);

  // Shifted by one, so that clutter needs no branch.
  const names = new Int32Array(mixture.length + 1).fill(-1);
  kept.forEach(({ group }, name) => group.members.forEach((j) => (names[j + 1] = name)));
  const renamed = (raw: Int32Array): Int32Array => {
    for (let i = 0; i < raw.length; i++) raw[i] = names[raw[i] + 1];
    return raw;
  };
  return {
    planes: kept.map(({ plane }) => plane),
    moments: kept.map(({ moments }) => moments),
    labels: renamed(labels),
    leastSquares: true,
    reason: kept.length > 0 ? undefined : groups.length > 0 ? RULED_OUT : SHAPELESS,
    async assign(other: Cloud): Promise<Assignment> {
      const pass = await label(other);
      return { labels: renamed(pass.labels), moments: kept.map(({ group }) => momentsOf(group, pass.tallies)) };
    },
  };
}
