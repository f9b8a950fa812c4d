import { HyperplanesError } from '../../errors.js';
import { COPY_DST, COPY_SRC, STORAGE, VERTEX } from './flags.js';
import type { Job } from './job.js';

/** Each write is staged whole, so the pieces are bounded. */
const PIECE = 2 ** 22;

export async function writeLabels(
  job: Job,
  labels: Int32Array,
  target?: GPUBuffer,
): Promise<GPUBuffer> {
  const size = labels.byteLength;
  if (target && !(target.usage & COPY_DST))
    throw new HyperplanesError('invalid-option', 'labelBuffer needs COPY_DST usage');
  if (target && target.size < size)
    throw new HyperplanesError(
      'invalid-option',
      `labelBuffer needs ${size} bytes, but has ${target.size}`,
    );
  if (size > job.runtime.device.limits.maxBufferSize) {
    throw new HyperplanesError(
      'invalid-option',
      `labelBuffer needs ${size} bytes, which is over the device's maxBufferSize`,
    );
  }
  const buffer =
    target ??
    job.guard((device) =>
      device.createBuffer({ size, usage: STORAGE | VERTEX | COPY_SRC | COPY_DST }),
    );
  try {
    for (let first = 0; first < labels.length; first += PIECE) {
      const piece = labels.subarray(first, first + PIECE);
      job.guard(({ queue }) =>
        queue.writeBuffer(buffer, 4 * first, piece.buffer, piece.byteOffset, piece.byteLength),
      );
      await job.drain();
    }
    await job.collect();
    return buffer;
  } catch (error) {
    if (!target) buffer.destroy();
    throw error;
  }
}
