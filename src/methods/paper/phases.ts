// The paper's Algorithm 1: Riemannian EM (Phase I), then hard refinement (Phase II).
import type { Plane } from '../../kernels/kernels.js';
import type { Moments } from '../../math/moments.js';
import { bestNormal } from '../axis.js';
import type { Problem, Solution } from '../problem.js';

const ITERATIONS = 20;
/** Phase I ends when no weight changes by this much. */
const TOLERANCE = 1e-3;

/** Phase II alone must bring the cost below this share of both phases' to replace them. */
const CLEARLY_CHEAPER = 0.95;

type PhaseProgress = (fraction: number) => Promise<void>;

/** The M-step. A plane with no weight stays where it is. */
function maximise({ options }: Problem, planes: Plane[], moments: Moments[]): Plane[] {
  return planes.map((plane, j) => {
    const { weight, mean, covariance } = moments[j];
    return weight > 0
      ? { normal: bestNormal(covariance, plane.normal, options.axis), origin: mean }
      : plane;
  });
}

async function softPhase(
  problem: Problem,
  start: Plane[],
  report: PhaseProgress,
): Promise<Plane[]> {
  const { kernel = 'inverse-square', iterations = ITERATIONS } = problem.options;
  let planes = start;
  let previous: Plane[] | undefined;
  for (let i = 0; i < iterations; i++) {
    await report(i / iterations);
    const { moments, change } = await problem.kernels.softMoments(
      problem.cloud,
      planes,
      { kernel, unit: problem.unit },
      previous,
    );
    [previous, planes] = [planes, maximise(problem, planes, moments)];
    if (change < TOLERANCE) break;
  }
  return planes;
}

/** Labels the points by `planes` and, for Phase II, refits each plane to its own. */
async function conclude(
  problem: Problem,
  planes: Plane[],
  leastSquares: boolean,
): Promise<Solution> {
  // Every kernel falls with distance, so the greatest weight is the nearest plane's.
  const assign: Solution['assign'] = (cloud) =>
    problem.kernels.assignNearest(cloud, planes, problem.options.distanceCut ?? Infinity);
  const { labels, moments } = await assign(problem.cloud);
  return {
    planes: leastSquares ? maximise(problem, planes, moments) : planes,
    labels,
    moments,
    assign,
    leastSquares,
  };
}

/** The paper's objective, and how many points it sums. It has no cut, or planes would gain by leaving points out. */
export async function costOf(
  { kernels, cloud }: Problem,
  planes: Plane[],
): Promise<{ cost: number; points: number }> {
  const { cost, moments } = await kernels.assignNearest(cloud, planes, Infinity);
  return { cost, points: moments.reduce((sum, { weight }) => sum + weight, 0) };
}

/** Runs the phases that the options ask for, as published. `report` hears their progress from 0 to 1. */
export async function refine(
  problem: Problem,
  start: Plane[],
  report: PhaseProgress,
): Promise<Solution> {
  const { phases = 'full' } = problem.options;
  const planes =
    phases === 'soft' || phases === 'full' ? await softPhase(problem, start, report) : start;
  await report(1);
  return conclude(problem, planes, phases === 'hard' || phases === 'full');
}

/**
 * Every point's weights sum to 1, so points that lie on no plane drag Phase I off even the true planes.
 * Where that has plainly happened, Phase II is repeated from `start` in its place.
 */
export async function guarded(
  problem: Problem,
  start: Plane[],
  full: Solution,
  report: PhaseProgress,
): Promise<Solution> {
  let hard = await conclude(problem, start, true);
  if (
    (await costOf(problem, hard.planes)).cost >=
    CLEARLY_CHEAPER * (await costOf(problem, full.planes)).cost
  )
    return full;
  for (let i = 1, moved = true; moved && i < ITERATIONS; i++) {
    await report(i / ITERATIONS);
    const before = hard.moments;
    hard = await conclude(problem, hard.planes, true);
    moved = hard.moments.some(({ weight }, j) => weight !== before[j].weight);
  }
  return {
    ...hard,
    warnings: [
      'Phase I made the fit worse, as it does where points lie on no plane, so the planes come from Phase II alone',
    ],
  };
}
