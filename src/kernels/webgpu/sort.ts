import digitsSource from '../../../shaders/sort-digits.wgsl';
import distinctSource from '../../../shaders/sort-distinct.wgsl';
import gatherSource from '../../../shaders/sort-gather.wgsl';
import keysSource from '../../../shaders/sort-keys.wgsl';
import tiesSource from '../../../shaders/sort-ties.wgsl';
import { quadsFor } from '../cloud.js';
import {
  INDEX_BITS,
  KEY_BITS,
  lastStep,
  MOST_TIED,
  movesOf,
  type Curve,
  type SortedCloud,
} from '../curve.js';
import { pointTexture, type GpuCloud } from './cloud.js';
import type { Bindings, Job } from './job.js';
import type { Shader } from './program.js';
import { scan } from './scan.js';
import { runFor, workgroupsFor } from './slices.js';
import { listTexture } from './table.js';

export interface GpuSortedCloud extends SortedCloud {
  texture: GPUTexture;
  /** As in shaders/sort-distinct.wgsl, for the `total` points of the cloud that was sorted. */
  tags: GPUTexture;
  slots: GPUTexture;
  copies: GPUTexture;
  total: number;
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

/** Each point's key and tag, as in shaders/sort-keys.wgsl. */
type Items = Record<'keys' | 'tags', GPUTexture>;

/** As in shaders/sort-digits.wgsl. */
const DIGIT_BITS = 4;

const itemsFor = (job: Job, count: number): Items => ({
  keys: listTexture(job, count),
  tags: listTexture(job, count),
});

async function encode(
  job: Job,
  { dim, count: total, chunks }: GpuCloud,
  curve: Curve,
): Promise<Items> {
  const items = itemsFor(job, total);
  const run = runFor(job);
  for (const { texture, first, count } of chunks)
    await job.dispatch(
      { name: 'sort-keys', source: keysSource, parameters: { dim, quads: quadsFor(dim) } },
      {
        ...items,
        points: texture,
        given: packCurve(curve),
        chunk: Uint32Array.of(first, count, run),
      },
      workgroupsFor(count / run),
    );
  return items;
}

/** By their keys, and among equals by the top bits of their tags. */
async function sortItems(job: Job, unsorted: Items, count: number): Promise<Items> {
  const run = job.runtime.software ? Math.min(2 ** 14, Math.ceil(count / 128)) : 8;
  const threads = Math.ceil(count / run);
  const counters = job.scratch(4 * (threads << DIGIT_BITS));
  let [items, moved] = [unsorted, itemsFor(job, count)];
  for (let bit = INDEX_BITS; bit < 32 + KEY_BITS; bit += DIGIT_BITS) {
    const [major, minor] = bit < 32 ? (['tags', 'keys'] as const) : (['keys', 'tags'] as const);
    const pass = (moving: number): Promise<void> =>
      job.dispatch(
        { name: 'sort-digits', source: digitsSource, parameters: {} },
        {
          settings: Uint32Array.of(count, threads, run, bit % 32, moving),
          major: items[major],
          minor: items[minor],
          counters,
          movedMajor: moved[major],
          movedMinor: moved[minor],
        },
        workgroupsFor(threads),
      );
    await pass(0);
    await scan(job, counters, threads << DIGIT_BITS);
    await pass(1);
    [items, moved] = [moved, items];
  }
  for (const resource of [counters, moved.keys, moved.tags]) job.release(resource);
  return items;
}

export async function sort(job: Job, cloud: GpuCloud, curve: Curve): Promise<GpuSortedCloud> {
  const { dim, count: total, chunks } = cloud;
  const { keys, tags } = await sortItems(job, await encode(job, cloud, curve), total);
  const parameters = { dim, quads: quadsFor(dim) };
  const run = runFor(job, 4);
  const threads = Math.ceil(total / run);
  /** Runs a shader that is built on shaders/lib/sorting.wgsl. */
  const stage = (
    name: string,
    source: Shader['source'],
    bindings: Bindings,
    x = 0,
    y = 0,
  ): Promise<void> =>
    job.dispatch(
      { name, source, parameters },
      { ...bindings, keys, tags, settings: Uint32Array.of(total, run, x, y) },
      workgroupsFor(threads),
    );

  const [points, order] = [pointTexture(job, total, dim), listTexture(job, total)];
  for (const { texture, first, count } of chunks)
    await stage(
      'sort-gather',
      gatherSource,
      { points: texture, sink: points },
      first,
      first + count,
    );
  await stage('sort-ties', tiesSource, { points, order }, MOST_TIED);

  const texture = pointTexture(job, total, dim);
  const [slots, copies] = [listTexture(job, total), listTexture(job, total + 1)];
  const [counts, found] = [job.scratch(4 * threads), job.storage(4 * (total + 2))];
  const bindings = { points, order, counts, found, sink: texture, slots, copies };
  await stage('sort-distinct', distinctSource, bindings);
  await scan(job, counts, threads);
  await stage('sort-distinct', distinctSource, bindings, 1);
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
    tags,
    slots,
    copies,
    release: job.keepAll([texture, tags, slots, copies]),
  };
}
