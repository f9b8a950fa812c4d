// The default method: discover planes in a bounded sample, survey all points, and look again in what is left over.
import { momentsOf } from '../../math/moments.js';
import type { Problem, Solution } from '../problem.js';
import { createComponent, noiseVariance, resampled, usualOf, type Component } from './component.js';
import { discover } from './discover.js';
import { withMorePlanes } from './exact-count.js';
import { isHaze } from './impostors.js';
import { maximise } from './maximise.js';
import { isBlur, isFlat, merged } from './model-order.js';
import type { NoiseLimits } from './noise-limits.js';
import { withSpecks } from './piles.js';
import { report } from './report.js';
import { drawFirst, drawLeftover, type Draw } from './sampler.js';
import type { WorkingSet } from './working-set.js';

const MAX_STAGES = 6;
/** After the second stage, another must sample this much more densely than the last, or it would see nothing new. */
const DENSER = 1.3;
/** A cloud this many times as broad as it is thick is itself a plane, however few its points. */
const FLAT_CLOUD = 10;
/** A lumpy blur with more sample points than this has shown all that it has to show. */
const RESOLVED_POINTS = 500;
/** A plane added for `planeCount` can lose its points, or be ruled out by another option. */
const COUNT_ATTEMPTS = 4;
/** The share of the progress that is made before the last labelling. */
const SEARCH_SHARE = 0.9;

export async function fitRobust(problem: Problem): Promise<Solution> {
  const {
    kernels,
    random,
    options: { planeCount },
  } = problem;
  const { limits, piles, ...first } = await drawFirst(problem);
  // In the order of the result, most often, which saves a pass over the labels.
  let planes = (await inStages(problem, limits, piles, first)).sort((a, b) => b.mass - a.mass);

  const checkpoint = (): Promise<void> => problem.checkpoint('label', SEARCH_SHARE);
  await checkpoint();
  for (let attempt = 0; ; attempt++) {
    const solution = await report(problem, planes, withSpecks(planes, piles, limits));
    const missing = (planeCount ?? 0) - solution.planes.length;
    if (missing <= 0 || attempt === COUNT_ATTEMPTS) return solution;
    planes = await withMorePlanes({ kernels, limits, random }, first, planes, missing, checkpoint);
  }
}

async function inStages(
  problem: Problem,
  limits: NoiseLimits,
  piles: number[][],
  first: Draw,
): Promise<Component[]> {
  const { kernels, cloud, random } = problem;
  let planes: Component[] = [];
  for (let stage = 0, { sample, rate } = first, left = cloud.count; ; stage++) {
    const progress = (fraction: number): number =>
      SEARCH_SHARE * (1 - 0.5 ** stage * (1 - fraction / 2));
    const checkpoint = (fraction: number): Promise<void> =>
      problem.checkpoint('search', progress(0.7 * fraction));
    const context = {
      kernels,
      limits,
      random,
      checkpoint,
      known: planes,
      share: left / cloud.count,
    };
    let found = sample.count < cloud.dim ? [] : await discover(context, sample);
    if (stage === 0 && found.length === 0) found = wholeCloud(sample, limits);
    if (stage === 0 && rate === 1) return found;
    const added = found.map((plane) => resampled(plane, 1 / rate));
    if (added.every((plane) => isHaze(plane, planes))) return planes;

    await problem.checkpoint('refine', progress(0.7));
    const surveyed = merged([...planes, ...added], limits);
    const { labels, tallies } = await kernels.expect(
      cloud,
      withSpecks(surveyed, piles, limits),
      'survey',
    );
    const usual = usualOf(surveyed, 'scale');
    const updated = surveyed.map((plane, j) =>
      afterSurvey(plane, maximise(plane, tallies[j], limits, cloud.count), usual),
    );
    planes = updated.filter((plane) => plane !== undefined);
    const leftOver = (): number =>
      tallies.reduce((rest, { mass }, j) => rest - (isFreed(j) ? 0 : mass), cloud.count);
    const isFreed = (j: number): boolean =>
      j < updated.length && !planes.some((plane) => plane === updated[j]);
    if (rate === 1 || stage === MAX_STAGES - 1 || (stage > 0 && leftOver() * DENSER > left))
      return planes;

    planes = withoutBlurs(planes, usual, rate, left / 3 - leftOver());
    left = leftOver();
    ({ sample, rate } = await drawLeftover(
      problem,
      limits,
      labels,
      tallies.map((_, j) => isFreed(j)),
      left,
    ));
  }
}

function wholeCloud({ positions, dim, count }: WorkingSet, limits: NoiseLimits): Component[] {
  if (count < dim) return [];
  const plane = createComponent(momentsOf(positions, dim), limits);
  const thickness = Math.max(limits.floor, Math.sqrt(noiseVariance(plane.moments, plane.normal)));
  return plane.breadth >= FLAT_CLOUD * thickness && thickness <= plane.cut ? [plane] : [];
}

/** All points may show that a blur is separate lumps. Any other plane keeps its breadth: repeated points would break it into specks. */
function afterSurvey(
  before: Component,
  after: Component | undefined,
  usual: number,
): Component | undefined {
  if (after && isBlur(before, usual)) return isFlat(after) ? after : undefined;
  return after && { ...after, breadth: Math.max(before.breadth, after.breadth) };
}

/** Gives up to `room` points of blurred planes back, so that a denser sample can resolve them or find them again. */
function withoutBlurs(planes: Component[], usual: number, rate: number, room: number): Component[] {
  const unresolved = (plane: Component): boolean =>
    isBlur(plane, usual) && (plane.warp === 0 || plane.mass * rate < RESOLVED_POINTS);
  const kept: Component[] = [];
  for (const plane of planes.toSorted((a, b) => a.mass - b.mass)) {
    if (unresolved(plane)) room -= plane.mass;
    if (!unresolved(plane) || room < 0) kept.push(plane);
  }
  return kept;
}
