// The radix sort of the items in shaders/lib/items.wgsl.
import bytesSource from '../../../shaders/sort-bytes.wgsl';
import digitsSource from '../../../shaders/sort-digits.wgsl';
import { INDEX_BITS, KEY_BITS } from '../curve.js';
import type { Job } from './job.js';
import type { Shader } from './program.js';
import { scan } from './scan.js';
import { workgroupsFor } from './slices.js';
import type { Relay } from './table.js';

/** As in shaders/lib/radix.wgsl. */
const enum Stage {
  Counting,
  Scanning,
  Moving,
}

const BY_BYTES: Shader = { name: 'sort-bytes', source: bytesSource, parameters: { digitBits: 8 } };
const BY_DIGITS: Shader = {
  name: 'sort-digits',
  source: digitsSource,
  parameters: { digitBits: 4 },
};

export const radixShader = ({ runtime }: Job): Shader =>
  runtime.readsStorage ? BY_BYTES : BY_DIGITS;

/** The texels a thread. On a software adapter they are enough to pay for its counters, and leave work for a few cores. */
const runOf = ({ runtime }: Job, texels: number): number =>
  runtime.software ? Math.max(128, Math.min(4000, Math.ceil(texels / 128))) : 4;

/** Sorts the items in a relay's buffer by their keys, and among equals by the top bits of their tags. */
export async function sortItems(job: Job, relay: Relay, texels: number): Promise<GPUTexture> {
  const shader = radixShader(job);
  const bits = Number(shader.parameters.digitBits);
  const run = runOf(job, texels);
  const threads = Math.ceil(texels / run);
  const counters =
    shader === BY_BYTES
      ? job.texture(1 << bits, threads + 1, 1)
      : job.scratch(4 * (threads << bits));
  for (let bit = INDEX_BITS; bit < 32 + KEY_BITS; bit += bits) {
    const bindings = { items: relay.copied(), counters, moved: relay.buffer };
    const pass = (stage: Stage, invocations = threads): Promise<void> =>
      job.dispatch(
        shader,
        { ...bindings, settings: Uint32Array.of(texels, threads, run, bit, stage) },
        workgroupsFor(invocations),
      );
    await pass(Stage.Counting);
    await ('createView' in counters
      ? pass(Stage.Scanning, 1 << bits)
      : scan(job, counters, threads << bits));
    await pass(Stage.Moving);
  }
  job.release(counters);
  return relay.copied();
}
