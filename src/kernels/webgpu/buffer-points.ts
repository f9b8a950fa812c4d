// Points that are already in a caller's buffer. It is only ever read.
import gather from '../../../shaders/gather.wgsl';
import normalise from '../../../shaders/normalise.wgsl';
import { HyperplanesError } from '../../errors.js';
import type { BufferPoints } from '../../types.js';
import { packTransform } from './buffer-transform.js';
import { buildCloud, type GpuCloud } from './cloud.js';
import { STORAGE } from './flags.js';
import type { Bindings, Job } from './job.js';
import { WORKGROUP } from './slices.js';
import type { BufferTransform } from './types.js';

function checkBuffer({ buffer, count, dim, stride = dim, offset = 0 }: BufferPoints): void {
  if (!(buffer.usage & STORAGE))
    throw new HyperplanesError('invalid-points', `The points' buffer needs STORAGE usage`);
  const bytes = count && 4 * (offset + (count - 1) * stride + dim);
  if (bytes <= buffer.size) return;
  throw new HyperplanesError(
    'invalid-points',
    `${count} points need ${bytes} bytes, but their buffer has ${buffer.size}`,
  );
}

/** Covers the points `from` to `to` with bindings, for shaders/lib/source.wgsl, that are within the device's limits. */
function* windows(
  job: Job,
  points: BufferPoints,
  from: number,
  to: number,
): Generator<{ count: number; bindings: Bindings }> {
  const { buffer, dim, stride = dim, offset = 0 } = points;
  const { maxStorageBufferBindingSize, minStorageBufferOffsetAlignment: alignment } =
    job.runtime.device.limits;
  const most =
    Math.floor(((Math.min(maxStorageBufferBindingSize, 2 ** 31) - alignment) / 4 - dim) / stride) +
    1;
  for (let first = from; first < to; first += most) {
    const count = Math.min(most, to - first);
    const start = 4 * (offset + first * stride);
    const slack = start % alignment;
    const source = {
      buffer,
      offset: start - slack,
      size: slack + 4 * ((count - 1) * stride + dim),
    };
    yield {
      count,
      bindings: { source, window: Uint32Array.of(first, first + count, slack / 4, stride) },
    };
  }
}

export async function readBufferPoints(
  job: Job,
  points: BufferPoints,
  indices: Uint32Array,
): Promise<Float32Array> {
  checkBuffer(points);
  const { dim } = points;
  const shader = { name: 'gather', source: gather, parameters: { dim } };
  const batch = Math.min(indices.length, Math.floor(job.scratchBytes / 2 / (4 * dim)));
  const gathered = job.storage(4 * dim * batch);
  const result = new Float32Array(indices.length * dim);
  for (let first = 0; first < indices.length; first += batch) {
    const part = indices.subarray(first, first + batch);
    const own = { count: Uint32Array.of(part.length), indices: part, gathered };
    for (const { bindings } of windows(job, points, 0, points.count)) {
      await job.dispatch(shader, { ...bindings, ...own }, Math.ceil(part.length / WORKGROUP));
    }
    await job.fetch(gathered, result.subarray(first * dim, (first + part.length) * dim));
  }
  return result;
}

export async function loadBuffer(
  job: Job,
  points: BufferPoints,
  transform: BufferTransform,
): Promise<GpuCloud & { invalid: number }> {
  checkBuffer(points);
  const { count, dim } = points;
  const { clip, subset } = transform;
  const shader = {
    name: 'normalise',
    source: normalise,
    parameters: { dim, clipped: Boolean(clip), subset: Boolean(subset) },
  };
  const bits = subset && new Uint32Array(Math.ceil(count / 32));
  for (let i = 0; bits && i < subset.length; i++) bits[subset[i] >>> 5] |= 1 << (subset[i] & 31);
  const shared = {
    transform: job.upload(packTransform(points, transform)),
    invalid: job.storage(4),
  };
  const invalid = new Uint32Array(1);
  const cloud = await buildCloud(job, count, dim, async ({ texture, first, count: size }) => {
    const own = {
      chunk: texture,
      chunkStart: Uint32Array.of(first),
      chosen: bits?.subarray(first / 32, Math.ceil((first + size) / 32)),
    };
    for (const window of windows(job, points, first, first + size)) {
      await job.dispatch(
        shader,
        { ...shared, ...own, ...window.bindings },
        Math.ceil(window.count / WORKGROUP),
      );
    }
    if (first + size === count) await job.fetch(shared.invalid, invalid);
  });
  return Object.assign(cloud, { invalid: invalid[0] });
}
