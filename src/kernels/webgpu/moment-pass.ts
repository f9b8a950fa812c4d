// Runs a shader built on shaders/lib/moments.wgsl over a whole cloud, and brings back each plane's sums.
import reduce from '../../../shaders/reduce.wgsl';
import { HyperplanesError } from '../../errors.js';
import type { Moments } from '../../math/moments.js';
import type { Plane } from '../kernels.js';
import { axesOf, decodeMoments, momentSumCount } from '../moment-sums.js';
import { quadsFor } from '../cloud.js';
import type { GpuCloud } from './cloud.js';
import type { Bindings, HostArray, Job } from './job.js';
import type { Shader } from './program.js';
import { slices, threadsFor, WORKGROUP } from './slices.js';

const HARDWARE_THREADS = 2 ** 16;
/** Every thread's sums must be read again, which a few cores do slowly. */
const SOFTWARE_THREADS = 2 ** 11;
/**
 * llvmpipe reaches storage one lane at a time, so for a few planes it is quicker to add to all their sums in registers, under
 * a mask. Each size is compiled, which only a large cloud repays. (An indexed private array takes seconds to compile.)
 */
const HELD = { planes: [16, 32], mostQuads: 128, fromPoints: 2 ** 18 };

export interface MomentPass {
  /** `sumQuads` and `heldPlanes` are added to its parameters. */
  shader: Shader;
  /** All but `points`, `slice`, `partials` and `labels`. */
  bindings: Bindings;
  planes: readonly Plane[];
  /** How many sums a plane has after its moments. */
  extras?: number;
  /** See `Workload`. */
  iterations: number;
  /** Whether a point adds to at most one plane's sums. */
  exclusive?: boolean;
  /** Filled from the shader's `labels`, which it indexes as it does the points. */
  labels?: Int32Array;
  /** Other buffers to read once the pass is over, in the same round trip. */
  outputs?: [GPUBuffer, HostArray][];
}

/** The loop iterations of one `addTerms(momentTerms(inFrame()))`. */
export function momentIterations(dim: number): number {
  return quadsFor(dim) * (dim + 1) + 1;
}

export async function runMomentPass(
  job: Job,
  cloud: GpuCloud,
  pass: MomentPass,
): Promise<{ moments: Moments[]; extras: number[][] }> {
  const { planes, extras = 0, labels } = pass;
  const { software } = job.runtime;
  const extrasAt = momentSumCount(cloud.dim);
  const quads = quadsFor(extrasAt + extras);
  const stride = 4 * quads;
  const slots = planes.length * quads;
  const affordable = job.scratchBytes / (16 * slots);
  if (affordable < WORKGROUP)
    throw new HyperplanesError(
      'out-of-memory',
      `The WebGPU device has no room for ${planes.length} planes`,
    );
  const largest = cloud.chunks[0]?.count ?? 0;
  const threads = software
    ? threadsFor(largest, 64, Math.min(affordable, SOFTWARE_THREADS))
    : threadsFor(largest, 8, Math.min(affordable, HARDWARE_THREADS));
  const worthHolding = software && pass.exclusive && largest >= HELD.fromPoints;
  const heldPlanes =
    (worthHolding &&
      HELD.planes.find((size) => size >= planes.length && size * quads <= HELD.mostQuads)) ||
    0;
  const iterations = pass.iterations + (heldPlanes + 1) * quads;
  const shader = {
    ...pass.shader,
    parameters: { ...pass.shader.parameters, sumQuads: quads, heldPlanes },
  };

  const partials = job.storage(16 * slots * threads);
  const totals = job.storage(16 * slots);
  const chunkLabels = labels && job.storage(4 * largest);
  const chunkSums: Float32Array[] = [];
  for (const { texture, first, count } of cloud.chunks) {
    for (const { uniform, workgroups } of slices(count, { iterations, threads })) {
      await job.dispatch(
        shader,
        { ...pass.bindings, points: texture, slice: uniform, partials, labels: chunkLabels },
        workgroups,
      );
    }
    if (chunkLabels) await job.fetch(chunkLabels, labels.subarray(first, first + count));
    if (slots === 0) continue;
    await job.dispatch(
      { name: 'reduce', source: reduce, parameters: {} },
      { threads: Uint32Array.of(threads), partials, totals },
      slots,
    );
    chunkSums.push(new Float32Array(4 * slots));
    await job.fetch(totals, chunkSums[chunkSums.length - 1]);
  }
  for (const [buffer, into] of pass.outputs ?? []) await job.fetch(buffer, into);
  await job.collect();

  const sums = new Float64Array(4 * slots);
  for (const part of chunkSums) part.forEach((value, k) => (sums[k] += value));
  return {
    // The shader saw each origin rounded.
    moments: planes.map((plane, j) =>
      decodeMoments(sums, j * stride, plane.origin.map(Math.fround), axesOf(plane)),
    ),
    extras: planes.map((_, j) => [
      ...sums.subarray(j * stride + extrasAt, j * stride + extrasAt + extras),
    ]),
  };
}
