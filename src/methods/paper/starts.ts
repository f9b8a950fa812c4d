// Random starts, and the sweep over the number of planes (the paper's Section 4 and Appendix A.5).
import type { Plane } from '../../kernels/kernels.js';
import { stratifiedIndices } from '../../math/random.js';
import { nearestAllowed } from '../axis.js';
import type { Problem, Solution } from '../problem.js';
import { anglesToNormal } from './angles.js';
import { costOf, refine } from './phases.js';

const STARTS = 10;
const ANCHORS = 4096;

/** Some usable points for random planes to pass through. */
async function anchorPoints({ cloud: { dim, count }, take, random }: Problem): Promise<number[][]> {
  const { positions } = await take(stratifiedIndices(count, ANCHORS, random));
  const anchors: number[][] = [];
  for (let at = 0; at < positions.length; at += dim)
    if (!Number.isNaN(positions[at])) anchors.push(Array.from(positions.subarray(at, at + dim)));
  return anchors.length ? anchors : [new Array<number>(dim).fill(0)];
}

function randomPlane({ cloud, random, options }: Problem, anchors: number[][]): Plane {
  const angles = Array.from(
    { length: cloud.dim - 1 },
    (_, k) => random.between(-1, 1) * (k ? Math.PI / 2 : Math.PI),
  );
  return {
    normal: nearestAllowed(anglesToNormal(angles), options.axis),
    origin: anchors[random.below(anchors.length)],
  };
}

/** The cheapest of several fits of `count` random planes. Progress runs from `from` to `to`. */
export async function bestOfStarts(
  problem: Problem,
  count: number,
  from = 0,
  to = 1,
): Promise<{ solution: Solution; cost: number; points: number }> {
  const { starts = STARTS } = problem.options;
  const anchors = await anchorPoints(problem);
  let best;
  let start = 0;
  do {
    const planes = Array.from({ length: count }, () => randomPlane(problem, anchors));
    const solution = await refine(problem, planes, (fraction) =>
      problem.checkpoint('refine', from + ((to - from) * (start + fraction)) / starts),
    );
    const trial = { solution, ...(await costOf(problem, solution.planes)) };
    if (!best || trial.cost < best.cost) best = trial;
  } while (++start < starts);
  return best;
}

export async function sweepCounts(problem: Problem, most: number): Promise<Solution> {
  const {
    cloud: { dim },
    unit,
    resolution,
  } = problem;
  const sweep = [];
  let best;
  let planes = 1;
  do {
    const { solution, cost, points } = await bestOfStarts(
      problem,
      planes,
      (planes - 1) / most,
      planes / most,
    );
    // Under Laplace noise. A cost below the rounding of the points is no better than that rounding.
    const scale = unit * Math.max(cost / points, resolution, 2 ** -23);
    const bic =
      2 * points * (Math.log(2 * scale) + 1) + (planes * (dim + 1) - 1) * Math.log(points);
    sweep.push({ planes, cost: unit * cost, bic });
    if (!best || bic < best.bic) best = { solution, bic };
    most = Math.min(most, Math.floor(points / dim));
  } while (++planes <= most);
  return { ...best.solution, sweep };
}
