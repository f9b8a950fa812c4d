// Fits a cloud that is too large to hold, region by region at full density, and joins the planes across the seams.
import type { Frame } from '../input/frame.js';
import { HostSource } from '../input/host.js';
import { MOST_SORTED } from '../kernels/curve.js';
import { addScaled } from '../manifold/vector.js';
import { relabel } from '../math/labels.js';
import type { Moments } from '../math/moments.js';
import { stratifiedIndices } from '../math/random.js';
import type { FittedPlane, Problem, Solution } from '../methods/problem.js';
import { fitRobust } from '../methods/robust/robust.js';
import { joinAcrossSeams, type Overlaps } from '../methods/robust/seams.js';
import { packedChunk, UNMAPPED, type Chunk } from '../points/chunk.js';
import { unlabelled } from '../result/labelled.js';
import type { FitOptions } from '../types.js';
import { readBlocks, withProblem, type Attempt } from './attempt.js';
import { guestsOf, withoutMargin } from './compiled.js';
import type { Held } from './held.js';
import { Bucket, Partition, type Region } from './partition.js';

/** With its margin, a region of so many coordinates mostly fits one texture. A larger one takes more memory, and a smaller one more time. */
const REGION_COORDINATES = 2.8e6;
/** In the regions that one reading of the input gathers. */
const GATHERED_COORDINATES = 45e6;
const SAMPLE_PER_REGION = 1500;
/** The share of the work that goes to reading. */
const READING = 0.2;
/** Few enough points to stay in the processor's cache while they are sorted into regions. */
const BLOCK = 2 ** 14;

/** The planes of the regions so far, in the whole cloud's frame. */
interface RegionPlanes {
  planes: FittedPlane[];
  moments: Moments[];
  labels: Int32Array;
  /** The input's index and the plane of each labelled point in a margin. */
  guests: Uint32Array[];
  warnings: Set<string>;
  reason?: string;
}

async function partitionOf(
  { input, random }: Attempt,
  { source, share }: Held,
  frame: Frame,
): Promise<Partition> {
  const { dim } = input;
  const total = source.count / share;
  const most = REGION_COORDINATES / dim;
  const { positions } = await source.take(
    stratifiedIndices(source.count, SAMPLE_PER_REGION * Math.ceil(total / most), random),
    frame,
  );
  const numbers = Array.from(positions);
  const sample = Array.from({ length: positions.length / dim }, (_, i) =>
    numbers.slice(i * dim, (i + 1) * dim),
  );
  const valid = sample.filter(([first]) => !Number.isNaN(first));
  return new Partition(valid, (total * valid.length) / sample.length, most, dim);
}

const chunkOf = ({ positions, count, centre: { length: dim } }: Bucket): Chunk =>
  packedChunk(positions.subarray(0, count * dim), dim);

/** A region's copy has no normals. Those that are asked for come from the input, where that is an array. */
function withNormals(
  problem: Problem,
  { input, kernels }: Attempt,
  { own, margin }: Region,
): Problem {
  if (input.kind !== 'host' || !input.chunks.some(({ normals }) => normals)) return problem;
  const whole = new HostSource(kernels, input.chunks);
  const take: Problem['take'] = async (indices) => {
    const rows = indices.map((i) => (i < own.count ? own.rows[i] : margin.rows[i - own.count]));
    const { normals } = await whole.take(rows, UNMAPPED);
    return { ...(await problem.take(indices)), normals };
  };
  return { ...problem, take };
}

function copyLabels(
  { rows, count }: Bucket,
  labels: Int32Array,
  first: number,
  all: Int32Array,
): void {
  for (let i = 0; i < count; i++) if (labels[i] >= 0) all[rows[i]] = first + labels[i];
}

async function fitRegion(
  attempt: Attempt,
  region: Region,
  options: FitOptions,
  checkpoint: Problem['checkpoint'],
  found: RegionPlanes,
): Promise<void> {
  const { own, margin } = region;
  const { centre } = own;
  const dim = centre.length;
  // Only a few points, each with millions of copies, can crowd a region so.
  own.count = Math.min(own.count, MOST_SORTED);
  margin.count = Math.min(margin.count, MOST_SORTED - own.count);
  if (own.count <= dim) return;
  const points = [own, margin].map(chunkOf);
  const solution = await withProblem(attempt, points, options, checkpoint, (problem) =>
    fitRobust(withNormals(problem, attempt, region)),
  );
  const first = found.planes.length;
  const positions = margin.positions.subarray(0, margin.count * dim);
  const outer = solution.labels.subarray(own.count);
  const moments = withoutMargin(solution.moments, outer, positions, dim);
  found.guests.push(guestsOf(outer, margin.rows.subarray(0, margin.count), first));
  copyLabels(own, solution.labels, first, found.labels);
  solution.planes.forEach((plane, j) => {
    found.planes.push(plane);
    found.moments.push({ ...moments[j], mean: addScaled(moments[j].mean, centre, 1) });
  });
  for (const warning of solution.warnings ?? []) found.warnings.add(warning);
  found.reason ??= solution.reason;
}

function overlapsOf({ guests, labels, planes }: RegionPlanes): Overlaps {
  const counts = new Map<number, number>();
  for (const list of guests) {
    // Scattered reads overlap only in a loop that does nothing else.
    const keys = new Float64Array(list.length / 2);
    for (let k = 0; k < keys.length; k++)
      keys[k] = labels[list[2 * k]] * planes.length + list[2 * k + 1];
    for (const key of keys) if (key >= 0) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return Array.from(counts, ([key, count]) => ({
    guest: key % planes.length,
    host: Math.floor(key / planes.length),
    count,
  }));
}

/** `held` is a sample, and `options` are in the frame's units. The labels are the whole input's. Progress runs from `from` to `to`. */
export async function fitByRegions(
  attempt: Attempt,
  held: Held,
  frame: Frame,
  options: FitOptions,
  from: number,
  to: number,
): Promise<Solution & { invalid: number }> {
  const { input, watch } = attempt;
  const partition = await partitionOf(attempt, held, frame);
  const { regions } = partition;
  const found: RegionPlanes = {
    planes: [],
    moments: [],
    labels: unlabelled(input.count),
    guests: [],
    warnings: new Set(),
  };
  const readings = Math.ceil((regions.length * REGION_COORDINATES) / GATHERED_COORDINATES);
  const batch = Math.ceil(regions.length / readings);
  const progress = (done: number): number => from + ((to - from) * done) / regions.length;
  // Every reading fills the same buckets: new ones could be full before the old ones were collected.
  const buckets = regions.slice(0, batch).map(({ centre, count }) => ({
    own: new Bucket(centre, Math.ceil(1.1 * count)),
    margin: new Bucket(centre, Math.ceil(0.15 * count)),
  }));
  let invalid = 0;
  for (let first = 0; first < regions.length; first += batch) {
    const size = Math.min(batch, regions.length - first);
    const open = regions.map(({ centre }, r): Region | undefined => {
      const region = r >= first && r < first + size ? buckets[r - first] : undefined;
      region?.own.moveTo(centre);
      region?.margin.moveTo(centre);
      return region;
    });
    invalid = 0;
    for await (const block of readBlocks(attempt, {
      stage: 'read',
      from: progress(first),
      to: progress(first + READING * size),
      size: BLOCK,
    })) {
      partition.place(block, frame, open);
      invalid += block.invalid;
    }
    for (let k = 0; k < size; k++) {
      const done = first + READING * size + (1 - READING) * k;
      await fitRegion(
        attempt,
        buckets[k],
        options,
        watch.between(progress(done), progress(done + 1 - READING)),
        found,
      );
    }
  }
  buckets.length = 0;
  const { planes, moments, names } = joinAcrossSeams(
    found.planes,
    found.moments,
    overlapsOf(found),
    options.window,
  );
  const shifted = new Int32Array(names.length + 1).fill(-1);
  shifted.set(names, 1);
  return {
    planes,
    moments,
    labels: relabel(found.labels, shifted),
    warnings: [...found.warnings],
    invalid,
    ...(planes.length === 0 && { reason: found.reason }),
  };
}
