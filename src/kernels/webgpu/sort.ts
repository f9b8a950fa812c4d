import distinctSource from '../../../shaders/sort-distinct.wgsl';
import keysSource from '../../../shaders/sort-keys.wgsl';
import tiesSource from '../../../shaders/sort-ties.wgsl';
import { quadsFor } from '../cloud.js';
import { lastStep, MOST_TIED, movesOf, type Curve, type SortedCloud } from '../curve.js';
import { joinedChunks, pointTexture, type GpuCloud } from './cloud.js';
import type { Bindings, Job } from './job.js';
import { shaderFor, type Shader } from './program.js';
import { sortItems } from './radix.js';
import { scan } from './scan.js';
import { runFor, workgroupsFor } from './slices.js';
import { listTexture, Relay } from './table.js';

export interface GpuSortedCloud extends SortedCloud {
  texture: GPUTexture;
  /** As in shaders/sort-distinct.wgsl, for the `total` points of the cloud that was sorted. */
  order: GPUTexture;
  copies: GPUTexture;
  total: number;
  /** For each `run` of places in the order, how many distinct points come before it. */
  ranks: GPUBuffer;
  run: number;
}

/** As in shaders/lib/axes.wgsl. */
export function packAxes(axes: number[][]): Float32Array {
  const width = 4 * quadsFor(axes.length);
  const packed = new Float32Array(axes.length * width);
  axes.forEach((axis, i) => axis.forEach((value, k) => (packed[k * width + i] = value)));
  return packed;
}

export function packCurve({ axes, low, scale, masks }: Curve): Uint32Array {
  const dim = low.length;
  const width = 4 * quadsFor(dim);
  const floats = new Float32Array((dim + 9) * width);
  const words = new Uint32Array(floats.buffer);
  floats.set(packAxes(axes));
  [low, scale, masks.map(lastStep)].forEach((row, k) => floats.set(row, (dim + k) * width));
  masks.forEach((mask, k) =>
    [...movesOf(mask), mask].forEach((move, row) => (words[(dim + 3 + row) * width + k] = move)),
  );
  return words;
}

export const sortShaders = (dim: number): Record<'keys' | 'ties' | 'distinct', Shader> => ({
  keys: shaderFor(dim, 'sort-keys', keysSource),
  ties: shaderFor(dim, 'sort-ties', tiesSource),
  distinct: shaderFor(dim, 'sort-distinct', distinctSource),
});

/** Writes each point's item, as in shaders/lib/items.wgsl, and after them one that fills the last texel and stays last. */
async function encode(
  job: Job,
  { dim, count }: GpuCloud,
  points: GPUTexture,
  curve: Curve,
  items: GPUBuffer,
): Promise<void> {
  const run = runFor(job);
  await job.dispatch(
    sortShaders(dim).keys,
    { items, points, given: packCurve(curve), settings: Uint32Array.of(count, run) },
    workgroupsFor(count / run),
  );
  if (count % 2) job.write(items, 8 * count, Int32Array.of(-1, -1));
}

export async function sort(job: Job, cloud: GpuCloud, curve: Curve): Promise<GpuSortedCloud> {
  const { dim, count: total } = cloud;
  const points = joinedChunks(job, cloud);
  const relay = new Relay(job, total);
  await encode(job, cloud, points, curve, relay.buffer);
  const items = await sortItems(job, relay, Math.ceil(total / 2));
  job.release(relay.buffer);
  const { ties, distinct } = sortShaders(dim);
  const run = runFor(job, 4);
  const threads = Math.ceil(total / run);
  /** Runs a shader that is built on shaders/lib/sorting.wgsl. */
  const stage = (shader: Shader, bindings: Bindings, option: number): Promise<void> =>
    job.dispatch(
      shader,
      { ...bindings, items, points, settings: Uint32Array.of(total, run, option) },
      workgroupsFor(threads),
    );

  const order = listTexture(job, total);
  await stage(ties, { order }, MOST_TIED);

  const texture = pointTexture(job, total, dim);
  const copies = listTexture(job, total + 1);
  const [counts, found] = [job.scratch(4 * threads), job.scratch(4 * (total + 2))];
  // Nothing sets the two totals where no point is valid.
  job.write(found, 0, new Uint32Array(2));
  const bindings = { order, counts, found, sink: texture, copies };
  await stage(distinct, bindings, 0);
  await scan(job, counts, threads);
  await stage(distinct, bindings, 1);
  const words = new Uint32Array(total + 2);
  await job.fetch(found, words);
  await job.collect();
  const [valid, count] = words;
  return {
    dim,
    count,
    valid,
    total,
    keys: words.subarray(2, 2 + count),
    texture,
    order,
    copies,
    ranks: counts,
    run,
    release: job.keepAll([texture, order, copies, counts]),
  };
}
