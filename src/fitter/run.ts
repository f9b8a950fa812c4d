// The steps of one fit, in order.
import { UNMAPPED } from '../input/chunk.js';
import { findFrame, type Frame } from '../input/frame.js';
import type { Cloud } from '../kernels/kernels.js';
import { describePlanes } from '../result/describe.js';
import { ranked, scatter, unlabelled, whyNoneRanked, type Labelled } from '../result/labelled.js';
import { splitIntoParts } from '../result/split.js';
import type { FitResult } from '../types.js';
import { holdPoints, type Held } from './hold.js';
import { readBlocks, type Job } from './job.js';
import { labelAll, solve } from './solve.js';
import { softWeights } from './weights.js';

type Findings = Pick<
  FitResult,
  'hyperplanes' | 'labels' | 'warnings' | 'reason' | 'sweep' | 'weights'
>;

/** Where the steps end, as fractions of the whole fit. */
const DONE = { sampleSolved: 0.5, labelled: 0.88, split: 0.94, outlined: 0.97 };

function noPlanes({ input, options }: Job, reason: string): Findings {
  return {
    hyperplanes: [],
    labels: unlabelled(input.count),
    warnings: [],
    reason,
    ...(options.softWeights && { weights: new Float32Array() }),
  };
}

async function findPlanes(job: Job, held: Held, cloud: Cloud, frame: Frame): Promise<Findings> {
  const { input, options, watch } = job;
  const sampled = held.share < 1;
  const solution = await solve(
    job,
    held,
    cloud,
    frame,
    watch.between(held.progress + 0.05, sampled ? DONE.sampleSolved : DONE.labelled),
  );
  let labelled: Labelled = solution;
  if (sampled && solution.planes.length) {
    labelled = await labelAll(job, solution, frame, {
      stage: 'label',
      from: DONE.sampleSolved,
      to: DONE.labelled,
    });
  } else if (held.rows) {
    labelled = { ...solution, labels: scatter(solution.labels, held.rows, input.count) };
  }

  await watch.checkpoint('outline', DONE.labelled);
  if (options.splitPatches && labelled.planes.length) {
    labelled = ranked(labelled, { ...options, maxPlanes: undefined });
    const wholes = await describePlanes(labelled, held, frame, options.seed);
    labelled = await splitIntoParts(
      labelled,
      wholes,
      readBlocks(job, { stage: 'outline', from: DONE.labelled, to: DONE.split }),
      frame,
      options,
    );
  }
  labelled = ranked(labelled, options);
  const hyperplanes = await describePlanes(labelled, held, frame, options.seed);
  await watch.checkpoint('outline', DONE.outlined);

  const findings: Findings = {
    hyperplanes,
    labels: labelled.labels,
    warnings: [...(solution.warnings ?? [])],
  };
  if (solution.sweep) findings.sweep = solution.sweep;
  if (options.softWeights) {
    findings.weights = await softWeights(job, labelled, held, cloud, frame, {
      stage: 'label',
      from: DONE.outlined,
      to: 1,
    });
  }
  if (!hyperplanes.length) {
    findings.reason = solution.reason ?? whyNoneRanked(solution, options);
  } else if (
    hyperplanes.length < (options.planeCount ?? 0) &&
    !findings.warnings.some((warning) => warning.includes('planeCount'))
  ) {
    findings.warnings.push(
      `planeCount is ${options.planeCount}, and the points gave only ${hyperplanes.length}`,
    );
  }
  return findings;
}

export async function runJob(job: Job): Promise<Omit<FitResult, 'stats'>> {
  const { input, options, kernels, adapter, gpu } = job;
  const held = await holdPoints(job);
  await job.watch.checkpoint('upload', held.progress);
  const frame = await findFrame(held.source, job.random);
  // Where there is nothing to fit, loading still counts the invalid points.
  const loaded = held.source.count
    ? await held.source.load(typeof frame === 'string' ? UNMAPPED : frame)
    : undefined;
  let findings: Findings;
  try {
    findings =
      loaded && typeof frame !== 'string'
        ? await findPlanes(job, held, loaded.cloud, frame)
        : noPlanes(job, frame as string);
  } finally {
    loaded?.cloud.release();
  }
  const { labelBuffer, method = 'robust' } = options;
  return {
    dim: input.dim,
    method,
    ...findings,
    invalid: held.invalid ?? loaded?.invalid ?? 0,
    backend: kernels.backend,
    ...(adapter && { adapter }),
    ...(labelBuffer &&
      gpu && {
        labelBuffer: await gpu.writeLabels(
          findings.labels,
          labelBuffer === true ? undefined : labelBuffer,
        ),
      }),
  };
}
