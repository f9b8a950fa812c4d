// The paper's Algorithm 1: Riemannian EM (Phase I), then hard refinement (Phase II).
import type { Plane } from '../../kernels/kernels.js';
import type { Moments } from '../../math/moments.js';
import { bestNormal } from '../axis.js';
import type { Problem, Solution } from '../problem.js';

const ITERATIONS = 20;
/** Phase I ends when no weight changes by this much. */
const TOLERANCE = 1e-3;

/** The M-step. A plane with no weight stays where it is. */
function maximise({ options }: Problem, planes: Plane[], moments: Moments[]): Plane[] {
  return planes.map((plane, j) => {
    const { weight, mean, covariance } = moments[j];
    return weight > 0 ? { normal: bestNormal(covariance, plane.normal, options.axis), origin: mean } : plane;
  });
}

async function softPhase(problem: Problem, start: Plane[], report: (fraction: number) => Promise<void>): Promise<Plane[]> {
  const { kernel = 'inverse-square', iterations = ITERATIONS } = problem.options;
  let planes = start;
  let previous: Plane[] | undefined;
  for (let i = 0; i < iterations; i++) {
    await report(i / iterations);
    const { moments, change } = await problem.kernels.softMoments(problem.cloud, planes, { kernel, unit: problem.unit }, previous);
    [previous, planes] = [planes, maximise(problem, planes, moments)];
    if (change < TOLERANCE) break;
  }
  return planes;
}

/** Runs the phases that the options ask for. `report` hears their progress from 0 to 1. */
export async function refine(problem: Problem, start: Plane[], report: (fraction: number) => Promise<void>): Promise<Solution> {
  const { kernels, cloud, options: { phases = 'full', distanceCut = Infinity } } = problem;
  const soft = phases === 'soft' || phases === 'full' ? await softPhase(problem, start, report) : start;
  await report(1);
  // Every kernel falls with distance, so the greatest weight is the nearest plane's.
  const assign: Solution['assign'] = (points) => kernels.assignNearest(points, soft, distanceCut);
  const { labels, moments } = await assign(cloud);
  const leastSquares = phases === 'hard' || phases === 'full';
  return { planes: leastSquares ? maximise(problem, soft, moments) : soft, labels, moments, assign, leastSquares };
}
