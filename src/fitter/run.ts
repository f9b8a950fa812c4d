// The steps of one fit, in order.
import { findEdges } from '../geometry/shared-edges.js';
import { refuseOption } from '../input/check-options.js';
import { UNMAPPED } from '../points/chunk.js';
import { findFrame, type Frame } from '../input/frame.js';
import { Resident } from '../input/resident.js';
import { ranked, unlabelled, whyNoneRanked, type Labelled } from '../result/labelled.js';
import { notesOn } from '../result/notes.js';
import type { FitResult } from '../types.js';
import type { Held } from './held.js';
import { holdPoints } from './hold.js';
import { readBlocks, type Attempt } from './attempt.js';
import { describe, outlineLargest } from './outline.js';
import { solve } from './solve.js';
import { settingOf } from './setting.js';

type Outcome = Pick<
  FitResult,
  'hyperplanes' | 'labels' | 'warnings' | 'reason' | 'sweep' | 'weights'
>;

/** Where the steps end, as fractions of the whole fit. */
const DONE = { sampleSolved: 0.5, labelled: 0.8, split: 0.88, outlined: 0.96, weighed: 0.98 };

function noPlanes({ input, options }: Attempt, reason: string): Outcome {
  return {
    hyperplanes: [],
    labels: unlabelled(input.count),
    warnings: [],
    reason,
    ...(options.softWeights && { weights: new Float32Array() }),
  };
}

async function findPlanes(
  attempt: Attempt,
  held: Held,
  resident: Resident,
  frame: Frame,
): Promise<Outcome> {
  const { options, watch } = attempt;
  if (options.followNormals && !(await held.source.take(Uint32Array.of(0), frame)).normals)
    refuseOption('followNormals needs points that have normals');
  const solution = await solve(attempt, held, resident, frame, DONE);
  const fitted = { held, resident, frame };
  let labelled: Labelled = solution;

  await watch.checkpoint('outline', DONE.labelled);
  if (options.splitPatches && labelled.planes.length) {
    labelled = ranked(labelled, { ...options, maxPlanes: undefined });
    const halfway = (DONE.labelled + DONE.split) / 2;
    const wholes = await describe(attempt, labelled, fitted, DONE.labelled, halfway);
    const { splitIntoParts } = await import('./extras.js');
    labelled = await splitIntoParts(
      labelled,
      wholes.hyperplanes,
      readBlocks(attempt, { stage: 'outline', from: halfway, to: DONE.split }),
      frame,
      options,
    );
  }
  const outlined = await outlineLargest(attempt, labelled, fitted, DONE.split, DONE.outlined);
  const { hyperplanes } = outlined;
  labelled = outlined.labelled;
  await watch.checkpoint('outline', DONE.outlined);

  const outcome: Outcome = {
    hyperplanes,
    labels: labelled.labels,
    warnings: [...(solution.warnings ?? [])],
  };
  if (solution.sweep) outcome.sweep = solution.sweep;
  if (options.softWeights) {
    const { weighPoints } = await import('./extras.js');
    outcome.weights = await weighPoints(attempt, labelled, held, resident, frame, {
      stage: 'label',
      from: DONE.outlined,
      to: DONE.weighed,
    });
  }
  if (!hyperplanes.length) {
    outcome.reason = solution.reason ?? whyNoneRanked(solution, options);
  } else if (
    hyperplanes.length < (options.planeCount ?? 0) &&
    !outcome.warnings.some((warning) => warning.includes('planeCount'))
  ) {
    outcome.warnings.push(
      `planeCount is ${options.planeCount}, and the points gave only ${hyperplanes.length}`,
    );
  }
  return outcome;
}

export async function runAttempt(attempt: Attempt): Promise<Omit<FitResult, 'stats'>> {
  const { input, options, kernels, adapter, gpu } = attempt;
  const held = await holdPoints(attempt);
  await attempt.watch.checkpoint('upload', held.progress);
  const frame = await findFrame(held.source, attempt.random);
  const resident = new Resident(held.source, typeof frame === 'string' ? UNMAPPED : frame);
  let outcome: Outcome;
  try {
    outcome =
      typeof frame === 'string'
        ? noPlanes(attempt, frame)
        : await findPlanes(attempt, held, resident, frame);
    // Where there is nothing to fit, loading still counts the invalid points.
    held.invalid ??= held.source.count && (await resident.get()).invalid;
  } finally {
    resident.release();
  }
  const { labelBuffer, method = 'robust' } = options;
  const { hyperplanes, labels } = outcome;
  const setting = settingOf(attempt);
  const notes = input.dim === 3 ? notesOn(hyperplanes, setting) : [];
  const lastPass = { stage: 'label', from: DONE.weighed, to: 1 } as const;
  return {
    dim: input.dim,
    method,
    ...outcome,
    ...setting,
    ...(input.dim === 3 && { edges: findEdges({ ...setting, hyperplanes }) }),
    ...(notes.length > 0 && { notes }),
    ...(options.distances && {
      distances: await (
        await import('./extras.js')
      ).signedDistances(hyperplanes, labels, readBlocks(attempt, lastPass)),
    }),
    invalid: held.invalid,
    backend: kernels.backend,
    ...(adapter && { adapter }),
    ...(labelBuffer &&
      gpu && {
        labelBuffer: await gpu.writeLabels(labels, labelBuffer === true ? undefined : labelBuffer),
      }),
  };
}
