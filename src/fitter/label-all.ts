import type { Frame } from '../input/frame.js';
import { pooled } from '../math/moments.js';
import type { Solution } from '../methods/problem.js';
import { unlabelled, type Labelled } from '../result/labelled.js';
import { refitted } from '../result/refitted.js';
import type { Attempt, Pass } from './attempt.js';
import { forEachCloud } from './each-cloud.js';

/** Labels every point by a solution that was found on a sample. */
export async function labelAll(
  attempt: Attempt,
  solution: Solution,
  frame: Frame,
  pass: Pass,
): Promise<Labelled> {
  const labels = unlabelled(attempt.input.count);
  let moments = solution.moments.map((each) => ({ ...each, weight: 0 }));
  await forEachCloud(attempt, frame, pass, async (cloud, first) => {
    const block = await (solution.assign as NonNullable<Solution['assign']>)(cloud);
    labels.set(block.labels, first);
    moments = moments.map((sum, j) => pooled(sum, block.moments[j]));
  });
  const planes = solution.leastSquares
    ? solution.planes.map((plane, j) => refitted(plane, moments[j], attempt.options))
    : solution.planes;
  return { planes, moments, labels };
}
