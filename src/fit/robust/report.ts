// Phase II: from the mixture's components to the planes that the caller gets.
import type { Assignment, Cloud } from '../../kernels/kernels.js';
import type { MixturePlane } from '../../kernels/mixture.js';
import { loadPacked } from '../../kernels/packed.js';
import { descend } from '../../manifold/descent.js';
import { relabel } from '../../math/labels.js';
import { meanSquare, pooled, type Moments } from '../../math/moments.js';
import { bestNormal } from '../axis.js';
import type { Contamination, Problem, Solution } from '../problem.js';
import type { Component } from './component.js';
import { coplanarGroups, type Group } from './groups.js';
import { contaminationOf, skirtOf } from './strays.js';

/** A plane a hair outside the caller's axis limit is turned inside it, if that adds no more than this to its variance. */
const AXIS_SLACK = 0.5;
/** With more unlabelled points than this, a cloud has clutter whatever its noise. */
const MOST_OUTLYING = 5000;

const SHAPELESS = 'No slab holds more points than its surroundings would give it by chance.';
const WINDOW_HINT = ' The window may be too narrow or too wide: try without it.';
const RULED_OUT = 'Planes were found, but none that minPoints and axis allow.';

async function label(
  { kernels }: Problem,
  cloud: Cloud,
  mixture: readonly MixturePlane[],
): Promise<Assignment> {
  if (mixture.length === 0) return { labels: new Int32Array(cloud.count).fill(-1), moments: [] };
  const { labels, tallies } = await kernels.expect(cloud, mixture, 'hard');
  return { labels, moments: tallies.map(({ moments }) => moments) };
}

/** Gives a plane its outlying points, where so few points are left that not one would lie in its slab by chance. */
async function adoptOutlying(
  problem: Problem,
  components: readonly Component[],
  { labels, moments }: Assignment,
): Promise<void> {
  const count = moments.reduce((rest, { weight }) => rest - weight, labels.length);
  // The cloud is about two units wide, so a slab holds about `cut` of it.
  const clean = components.flatMap((plane, j) => (count * plane.cut < 1 ? j : []));
  if (count === 0 || count > MOST_OUTLYING || clean.length === 0) return;
  const indices = new Uint32Array(count);
  for (let i = labels.indexOf(-1), next = 0; i >= 0; i = labels.indexOf(-1, i + 1))
    indices[next++] = i;
  const cloud = await loadPacked(problem.kernels, {
    ...(await problem.take(indices)),
    dim: problem.cloud.dim,
  });
  const adopted = await label(
    problem,
    cloud,
    clean.map((j) => skirtOf(components[j])),
  ).finally(() => cloud.release());
  adopted.labels.forEach((k, i) => (labels[indices[i]] = k < 0 ? -1 : clean[k]));
  clean.forEach((j, k) => (moments[j] = pooled(moments[j], adopted.moments[k])));
}

function pooledContamination(parts: readonly Component[]): Contamination {
  let mass = 0,
    strays = 0,
    squares = 0;
  for (const part of parts) {
    const { share, meanSquare: spread } = contaminationOf(part);
    mass += part.mass;
    strays += part.mass * share;
    squares += part.mass * share * spread;
  }
  return { share: strays / mass, meanSquare: strays > 0 ? squares / strays : 0 };
}

/**
 * Labels every point and refits each plane to its own. `mixture` is `components` and then any whose points are clutter.
 * Planes that the options rule out still compete for points, so that the others take no strips of them.
 */
export async function report(
  problem: Problem,
  components: readonly Component[],
  mixture: readonly MixturePlane[],
): Promise<Solution> {
  const { cloud, options } = problem;
  const raw = await label(problem, cloud, mixture);
  await adoptOutlying(problem, components, raw);
  const momentsOf = (group: Group, from: Assignment): Moments =>
    group.members.map((j) => from.moments[j]).reduce(pooled);
  const groups = coplanarGroups(components, options.window);
  const kept = groups
    .map((group) => ({ group, moments: momentsOf(group, raw) }))
    .filter(({ moments }) => moments.weight >= Math.max(cloud.dim, options.minPoints ?? 0))
    .flatMap(({ group, moments }) => {
      const free = descend(moments.covariance, group.normal);
      const normal = options.axis ? bestNormal(moments.covariance, free, options.axis) : free;
      const variance = Math.max(meanSquare(moments, free, moments.mean), group.scale ** 2);
      return meanSquare(moments, normal, moments.mean) <= (1 + AXIS_SLACK) * variance
        ? { group, moments, normal }
        : [];
    })
    .sort((a, b) => b.moments.weight - a.moments.weight)
    .slice(0, options.planeCount ?? options.maxPlanes);

  const names = new Int32Array(mixture.length + 1).fill(-1);
  kept.forEach(({ group }, name) => group.members.forEach((j) => (names[j + 1] = name)));
  const renamed = (from: Assignment): Assignment => ({
    labels: relabel(from.labels, names),
    moments: kept.map(({ group }) => momentsOf(group, from)),
  });
  return {
    ...renamed(raw),
    planes: kept.map(({ group, moments, normal }) => ({
      normal,
      origin: moments.mean,
      contamination: pooledContamination(group.members.map((j) => components[j])),
    })),
    leastSquares: true,
    reason:
      kept.length > 0
        ? undefined
        : groups.length > 0
          ? RULED_OUT
          : SHAPELESS + (options.window ? WINDOW_HINT : ''),
    assign: async (other) => renamed(await label(problem, other, mixture)),
  };
}
