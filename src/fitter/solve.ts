// From held points to a method's solution, with labels for the whole input.
import type { Problem, Solution } from '../methods/problem.js';
import { fitRobust } from '../methods/robust/robust.js';
import type { Frame } from '../input/frame.js';
import { HostSource } from '../input/host.js';
import type { Resident } from '../input/resident.js';
import { dot, scaled } from '../manifold/vector.js';
import { scatter } from '../result/labelled.js';
import type { FitOptions, PlaneEquation } from '../types.js';
import type { Held } from './held.js';
import { fitPosed } from './posed.js';
import type { Attempt } from './attempt.js';

/** For fewer points, trying a sample would save too little. */
const LARGE = 2 ** 19;

/** The options as a method sees them: lengths in units, counts as shares of a sample, and nothing that is already dealt with. */
function methodOptions(options: FitOptions, { centre, unit }: Frame, share: number): FitOptions {
  const { window, distanceCut, initial, minPoints, maxPoints, maxPlanes, splitPatches, axis } =
    options;
  const inUnits = ({ normal, offset }: PlaneEquation): PlaneEquation => {
    const length = Math.hypot(...Array.from(normal));
    return {
      normal: scaled(normal, 1 / length),
      offset: (offset - dot(normal, centre)) / length / unit,
    };
  };
  // A plane at the limit may fall short in the sample by chance. The exact limit is applied to the final counts.
  const sampled = (count: number): number =>
    Math.max(0, Math.floor(count * share - 3 * Math.sqrt(count * share * (1 - share))));
  return {
    ...options,
    window: window && window / unit,
    distanceCut: distanceCut && distanceCut / unit,
    initial: typeof initial === 'object' ? initial.map(inUnits) : initial,
    minPoints: minPoints && sampled(minPoints),
    maxPoints: maxPoints && Math.ceil(maxPoints * share),
    // The largest parts need not come from the largest planes.
    maxPlanes: splitPatches ? undefined : maxPlanes,
    axis: axis && {
      ...axis,
      direction: scaled(axis.direction, 1 / Math.hypot(...Array.from(axis.direction))),
    },
    subset: undefined,
    clip: undefined,
  };
}

const limited = async (solution: Solution, options: FitOptions): Promise<Solution> =>
  options.axis ? (await import('./extras.js')).withinAxis(solution, options.axis) : solution;

/** Where a fit's progress is once the held points are solved, and once all are labelled. */
export interface Milestones {
  sampleSolved: number;
  labelled: number;
}

/** The planes, with labels for the whole input. `resident` holds `held`. */
export async function solve(
  attempt: Attempt,
  held: Held,
  resident: Resident,
  frame: Frame,
  done: Milestones,
): Promise<Solution> {
  const { kernels, random, input, watch } = attempt;
  const sampled = held.share < 1;
  const options = methodOptions(attempt.options, frame, held.share);
  const isPaper = options.method === 'paper';
  if (!isPaper && (sampled || held.source.count >= LARGE)) {
    const { fitByOverview, fitByRegions } = await import('./extras.js');
    const to = done.labelled;
    let whole = await fitByOverview(attempt, held, resident, frame, options, held.progress, to);
    if (sampled) whole ??= await fitByRegions(attempt, held, frame, options, watch.fraction, to);
    if (whole) {
      const { invalid, ...solution } = whole;
      held.invalid = invalid;
      return limited(solution, options);
    }
  }
  const problem: Omit<Problem, 'cloud'> = {
    kernels,
    take: (indices) => held.source.take(indices, frame),
    resolution: frame.resolution,
    unit: frame.unit,
    options,
    random,
    checkpoint: watch.between(
      Math.max(watch.fraction, held.progress + 0.05),
      sampled ? done.sampleSolved : done.labelled,
    ),
  };
  const asLoaded = async (): Promise<Problem> => ({
    ...problem,
    cloud: (await resident.get()).cloud,
  });
  const robustly = async (): Promise<Solution> => {
    const method = options.planeCount ? (await import('./extras.js')).fitCounted : fitRobust;
    return input.dim === 3 && held.source instanceof HostSource
      ? fitPosed(method, problem, held.source, frame, resident)
      : method(await asLoaded());
  };
  const solution = isPaper
    ? await (await import('../methods/paper/paper.js')).fitPaper(await asLoaded())
    : await limited(await robustly(), options);
  if (sampled && solution.planes.length) {
    const { labelAll } = await import('./extras.js');
    const pass = { stage: 'label', from: done.sampleSolved, to: done.labelled } as const;
    return { ...solution, ...(await labelAll(attempt, solution, frame, pass)) };
  }
  return held.rows
    ? { ...solution, labels: scatter(solution.labels, held.rows, input.count) }
    : solution;
}
