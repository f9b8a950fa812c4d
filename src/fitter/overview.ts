// Tries a large cloud on a sample, labels all its points by that, and checks at full density that no plane was left over.
import type { Frame } from '../input/frame.js';
import { HostSource } from '../input/host.js';
import type { Resident } from '../input/resident.js';
import { MOST_SORTED } from '../kernels/curve.js';
import { flattestDirection } from '../math/least-variance.js';
import { stratifiedIndices } from '../math/random.js';
import type { Problem, Solution } from '../methods/problem.js';
import { fitOverview, holdsPlanes } from '../methods/robust/overview.js';
import { packedChunk, type Chunk } from '../points/chunk.js';
import { unlabelled } from '../result/labelled.js';
import type { FitOptions } from '../types.js';
import { readBlocks, withProblem, type Attempt } from './attempt.js';
import type { Held } from './held.js';
import { LabelMoments } from './label-moments.js';

/** The sample is a sixteenth of the cloud, within these bounds. */
const [FEWEST, MOST] = [2 ** 16, 2 ** 18];
/** The shares of the work at which the sample is fitted, and all the points are labelled. */
const [FITTED, LABELLED] = [0.2, 0.9];

/** Points a block: where each makes a round trip to the device, and where only the host looks at them. */
const [BLOCK, HOST_BLOCK] = [2 ** 19, 2 ** 14];

/** Of some points in 3D, the usable ones that have no label, in the frame. */
function leftoversOf(
  positions: Float64Array,
  labels: Int32Array,
  { centre, unit, limit }: Frame,
): Chunk {
  const rows = new Int32Array(labels.length + 1);
  let count = 0;
  // With no branch, which could not be predicted.
  for (let i = 0; i < labels.length; i++) {
    rows[count] = i;
    count += labels[i] >>> 31;
  }
  const left = new Float32Array(3 * count);
  let put = 0;
  for (let n = 0; n < count; n++) {
    for (let k = 0; k < 3; k++) left[put + k] = (positions[3 * rows[n] + k] - centre[k]) / unit;
    if (Math.abs(left[put]) + Math.abs(left[put + 1]) + Math.abs(left[put + 2]) < limit) put += 3;
  }
  return packedChunk(left.subarray(0, put), 3);
}

/** `resident` has the points of `source`, `options` are in the frame's units, and the labels are the whole input's. It gives nothing where the cloud needs a full fit. */
export async function fitByOverview(
  attempt: Attempt,
  { source, share, rows }: Held,
  resident: Resident,
  frame: Frame,
  options: FitOptions,
  from: number,
  to: number,
): Promise<(Solution & { invalid: number }) | undefined> {
  const { input, kernels, random, watch } = attempt;
  const usable = source.count / share;
  // A GPUBuffer that is held whole stays on its device.
  const isAtHand = source instanceof HostSource;
  if (input.dim !== 3 || !isAtHand) return undefined;
  const at = (done: number): number => from + (to - from) * done;
  const between = (start: number, end: number): Problem['checkpoint'] =>
    watch.between(at(start), at(end));

  const size = Math.max(FEWEST, Math.min(MOST, Math.floor(usable / 16)));
  const { positions } = await source.take(stratifiedIndices(source.count, size, random), frame);
  const overview = await withProblem(
    attempt,
    [packedChunk(positions, 3)],
    options,
    between(0, FITTED),
    fitOverview,
  );
  if (!overview || overview.planes.length < (options.planeCount ?? 0)) return undefined;

  const { planes, warnings, map } = overview;
  const isWhole = share === 1 && !rows;
  const labels = isWhole
    ? await kernels.locate((await resident.get()).cloud, map)
    : unlabelled(input.count);
  const sums = new LabelMoments(
    planes.map(({ origin }) => origin),
    frame,
  );
  const leftovers: Chunk[] = [];
  let [invalid, left] = [0, 0];
  const pass = {
    stage: 'label',
    from: at(FITTED),
    to: at(LABELLED),
    size: isWhole ? HOST_BLOCK : BLOCK,
  } as const;
  for await (const block of readBlocks(attempt, pass)) {
    const found = labels.subarray(block.first, block.first + block.count);
    if (!isWhole) {
      const { cloud } = await new HostSource(kernels, [packedChunk(block.positions, 3)]).load(
        frame,
      );
      found.set(await kernels.locate(cloud, map).finally(() => cloud.release()));
    }
    sums.add(block.positions, found);
    invalid += block.invalid;
    leftovers.push(leftoversOf(block.positions, found, frame));
    left += leftovers[leftovers.length - 1].count;
    if (left > MOST_SORTED) return undefined;
  }
  const check = (problem: Problem): Promise<boolean> =>
    holdsPlanes(problem, overview, size / usable);
  if (left > 3 && (await withProblem(attempt, leftovers, options, between(LABELLED, 1), check)))
    return undefined;

  const moments = sums.moments();
  return {
    planes: planes.map((plane, j) => ({
      ...plane,
      normal:
        moments[j].weight > 3
          ? flattestDirection(moments[j].covariance, plane.normal)
          : plane.normal,
      origin: moments[j].mean,
    })),
    moments,
    labels,
    warnings,
    invalid,
  };
}
