// Cheng, Zhan, Zhang, Liu and Lin, "Fitting Unknown Number of Hyperplanes with Manifold Optimization".
import { scaled } from '../../manifold/vector.js';
import { nearestAllowed } from '../axis.js';
import type { Problem, Solution } from '../problem.js';
import { windowPlanes } from './initial.js';
import { guarded, refine } from './phases.js';
import { bestOfStarts, sweepCounts } from './starts.js';

/** `maxPlanes` is left to the caller: with a plane left out of the fit, its points would drag the others. */
export async function fitPaper(problem: Problem): Promise<Solution> {
  const { initial, sweep, planeCount = 1, axis, phases, kernel } = problem.options;
  if (sweep) return sweepCounts(problem, sweep);
  if (initial === 'random') return (await bestOfStarts(problem, planeCount)).solution;
  await problem.checkpoint('search', 0);
  const planes =
    typeof initial === 'object'
      ? initial.map(({ normal, offset }) => ({
          normal: nearestAllowed(normal, axis),
          origin: scaled(normal, offset),
        }))
      : await windowPlanes(problem);
  if (!planes.length) {
    const assign: Solution['assign'] = async ({ count }) => ({
      labels: new Int32Array(count).fill(-1),
      moments: [],
    });
    return {
      planes,
      ...(await assign(problem.cloud)),
      assign,
      leastSquares: false,
      reason: 'No window holds a number of points within the limits',
    };
  }
  const solution = await refine(problem, planes, (fraction) =>
    problem.checkpoint('refine', 0.6 + 0.3 * fraction),
  );
  // A variant that the caller names is wanted for what it does, good or bad.
  return phases || kernel
    ? solution
    : guarded(problem, planes, solution, (fraction) =>
        problem.checkpoint('refine', 0.9 + 0.1 * fraction),
      );
}
