import digits from '../../../shaders/sort-digits.wgsl';
import keysSource from '../../../shaders/sort-keys.wgsl';
import pointsSource from '../../../shaders/sort-points.wgsl';
import { quadsFor } from '../cloud.js';
import { INDEX_BITS, KEY_BITS, lastStep, movesOf, type Curve, type SortedCloud } from '../curve.js';
import { pointTexture, type GpuCloud } from './cloud.js';
import type { Job } from './job.js';
import { scan } from './scan.js';
import { workgroupsFor } from './slices.js';

export interface GpuSortedCloud extends SortedCloud {
  texture: GPUTexture;
  /** As in shaders/sort-points.wgsl, for the `total` points of the cloud that was sorted. */
  items: GPUBuffer;
  slots: GPUBuffer;
  copies: GPUBuffer;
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

/** Returns the buffer that ends with the sorted items. A real GPU gets a thread for every eight, and so takes short digits. */
async function sortItems(job: Job, unsorted: GPUBuffer, count: number): Promise<GPUBuffer> {
  const { software } = job.runtime;
  const run = software ? Math.min(8192, Math.ceil(count / 128)) : 8;
  const bits = !software ? 4 : count < 2 ** 18 ? 8 : 10;
  // Odd, or a thread's counters would share a few lines of a processor's cache.
  const threads = Math.ceil(count / run) | 1;
  const counters = job.storage(4 * (threads << bits));
  const shader = { name: 'sort-digits', source: digits, parameters: {} };
  let [items, moved] = [unsorted, job.scratch(8 * count)];
  for (let shift = 0; shift < KEY_BITS + 32 - INDEX_BITS; shift += bits) {
    const pass = (moving: number): Promise<void> =>
      job.dispatch(
        shader,
        {
          settings: Uint32Array.of(count, threads, run, shift, 2 ** bits - 1, moving),
          items,
          counters,
          moved,
        },
        workgroupsFor(threads),
      );
    if (shift > 0) job.clear(counters);
    await pass(0);
    await scan(job, counters, threads << bits);
    await pass(1);
    [items, moved] = [moved, items];
  }
  job.release(counters);
  job.release(moved);
  return items;
}

/** Each point's key and index, as in shaders/sort-keys.wgsl. */
async function encode(
  job: Job,
  { dim, count: total, chunks }: GpuCloud,
  curve: Curve,
): Promise<GPUBuffer> {
  const items = job.scratch(8 * total);
  const shader = {
    name: 'sort-keys',
    source: keysSource,
    parameters: { dim, quads: quadsFor(dim) },
  };
  for (const { texture, first, count } of chunks) {
    const bindings = {
      points: texture,
      curve: packCurve(curve),
      chunk: Uint32Array.of(first, count),
      items,
    };
    await job.dispatch(shader, bindings, workgroupsFor(count));
  }
  return items;
}

export async function sort(job: Job, cloud: GpuCloud, curve: Curve): Promise<GpuSortedCloud> {
  const { dim, count: total, chunks } = cloud;
  const parameters = { dim, quads: quadsFor(dim) };
  const items = await sortItems(job, await encode(job, cloud, curve), total);

  const [gathered, texture] = [pointTexture(job, total, dim), pointTexture(job, total, dim)];
  const buffers = {
    items,
    slots: job.storage(4 * (total + 1)),
    keys: job.storage(4 * (total + 2)),
    copies: job.scratch(4 * (total + 1)),
  };
  const stage = (settings: number[], source: GPUTexture, sink: GPUTexture): Promise<void> =>
    job.dispatch(
      { name: 'sort-points', source: pointsSource, parameters },
      { ...buffers, settings: Uint32Array.of(total, ...settings), source, sink },
      workgroupsFor(total),
    );
  for (const chunk of chunks)
    await stage([0, chunk.first, chunk.first + chunk.count], chunk.texture, gathered);
  await stage([1, 0, 0], gathered, texture);
  await scan(job, buffers.slots, total + 1);
  await stage([2, 0, 0], gathered, texture);
  const words = new Uint32Array(total + 2);
  await job.fetch(buffers.keys, words);
  await job.collect();
  const [valid, count] = words;
  const { slots, copies } = buffers;
  return {
    dim,
    count,
    valid,
    total,
    keys: words.subarray(2, 2 + count),
    texture,
    items,
    slots,
    copies,
    release: job.keepAll([texture, items, slots, copies]),
  };
}
