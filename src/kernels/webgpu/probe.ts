import source from '../../../shaders/probe.wgsl';
import { HyperplanesError } from '../../errors.js';
import {
  FIRST_WINDOW,
  LEAST_GAIN,
  NULL_CONTRAST,
  PROBE_BINS,
  RIDGE,
  type ProbeBatch,
  type ProbeResult,
} from '../probe.js';
import { quadsFor, type GpuCloud } from './cloud.js';
import type { Job } from './job.js';
import { SUBMIT_ITERATIONS, THREAD_ITERATIONS, uniformOf, WORKGROUP } from './slices.js';

export async function probe(
  job: Job,
  { dim, chunks }: GpuCloud,
  batch: ProbeBatch,
): Promise<ProbeResult> {
  if (chunks.length !== 1)
    throw new HyperplanesError(
      'out-of-memory',
      'The WebGPU device has no room for the sample of points',
    );
  const count = batch.homes.length;
  const quads = quadsFor(dim);
  // The shader's two structs are each a point and four numbers.
  const tail = 4 * quads;
  const stride = tail + 4;

  const floats = new Float32Array(batch.neighbourhoods.length * stride);
  const words = new Uint32Array(floats.buffer);
  let largest = 0;
  batch.neighbourhoods.forEach((home, n) => {
    floats.set(home.centre, n * stride);
    words.set([home.first, home.stride, home.count], n * stride + tail);
    floats[n * stride + tail + 3] = home.reach;
    largest = Math.max(largest, home.count);
  });
  const records = new Float32Array(count * stride);
  for (let c = 0; c < count; c++) {
    for (let k = 0; k < dim; k++) records[c * stride + k] = batch.planes[c * (dim + 1) + k];
    records[c * stride + tail] = batch.planes[c * (dim + 1) + dim];
    records[c * stride + tail + 2] = -1;
  }

  const parameters = {
    dim,
    firstWindow: FIRST_WINDOW,
    nullContrast: NULL_CONTRAST,
    leastGain: LEAST_GAIN,
    ridge: RIDGE,
  };
  const best = job.storage(records.byteLength);
  const bindings = {
    points: chunks[0].texture,
    neighbourhoods: job.upload(floats),
    homes: job.upload(batch.homes),
    current: job.upload(records),
    best,
  };
  // The loops over a point's vectors are unrolled; those over the matrix's rows may not be.
  const stepIterations = largest * (dim + 8) + PROBE_BINS + 2 * (dim + 2) ** 2;
  const stepsAtOnce = Math.min(batch.steps, Math.floor(THREAD_ITERATIONS / stepIterations));
  const atOnce = Math.ceil(SUBMIT_ITERATIONS / (stepsAtOnce * stepIterations * quads));
  for (let first = 0; first < count; first += atOnce) {
    const end = Math.min(count, first + atOnce);
    for (let step = 0; step < batch.steps; step += stepsAtOnce) {
      const steps = [step, Math.min(batch.steps, step + stepsAtOnce), batch.steps];
      const settings = uniformOf(
        [first, end, ...steps, batch.patience, Number(batch.fixed)],
        [batch.finest],
      );
      await job.dispatch(
        { name: 'probe', source, parameters },
        { ...bindings, settings },
        Math.ceil((end - first) / WORKGROUP),
      );
    }
  }
  await job.fetch(best, records);
  await job.collect();

  const result = {
    planes: new Float64Array(batch.planes.length),
    halfWidths: new Float64Array(count),
    scores: new Float64Array(count),
  };
  for (let c = 0; c < count; c++) {
    for (let k = 0; k < dim; k++) result.planes[c * (dim + 1) + k] = records[c * stride + k];
    result.planes[c * (dim + 1) + dim] = records[c * stride + tail];
    result.halfWidths[c] = records[c * stride + tail + 1];
    result.scores[c] = records[c * stride + tail + 2];
  }
  return result;
}
