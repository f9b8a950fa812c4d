// How far points spread: their sums, and their boxes.
import boundsSource from '../../../shaders/bounds.wgsl';
import bulkSource from '../../../shaders/bulk.wgsl';
import { boxAround, bulkWords, decodeBulk, evenRuns, type Box, type Bulk } from '../bulk.js';
import type { GpuCloud } from './cloud.js';
import type { Bindings, Job } from './job.js';
import { shaderFor, type Shader } from './program.js';
import { lanesFor, uniformOf, workgroupsFor } from './slices.js';
import { packAxes, type GpuSortedCloud } from './sort.js';

/** Short enough that a million points fill a large GPU, and that f32 sums them well. */
const RUN = 128;

/** A shader built on shaders/lib/runs.wgsl, which gives `words` numbers for each run. */
interface RunKernel {
  shader: (lanes: number) => Shader;
  words: number;
  reach: number;
  bindings?: Bindings;
}

/** Fills `into` by the job's next `collect`. */
async function overRuns(
  job: Job,
  { shader, reach, bindings }: RunKernel,
  points: GPUTexture,
  starts: Uint32Array,
  into: Float32Array,
): Promise<void> {
  const count = starts.length - 1;
  const lanes = lanesFor(job, count);
  const results = job.scratch(into.byteLength);
  await job.dispatch(
    shader(lanes),
    { ...bindings, points, runs: uniformOf([count], [reach]), starts, results },
    workgroupsFor(lanes * count),
  );
  await job.fetch(results, into);
}

async function overCloud(
  job: Job,
  kernel: RunKernel,
  { chunks, count: total }: GpuCloud,
): Promise<Float32Array> {
  const wordsFor = (points: number): number => Math.ceil(points / RUN) * kernel.words;
  const results = new Float32Array(wordsFor(total));
  for (const { texture, first, count } of chunks)
    await overRuns(
      job,
      kernel,
      texture,
      evenRuns(count, RUN),
      results.subarray(wordsFor(first), wordsFor(first + count)),
    );
  await job.collect();
  return results;
}

export const boundsShader = (dim: number, lanes: number): Shader =>
  shaderFor(dim, 'bounds', boundsSource, { lanes });

const boundsKernel = (axes: number[][], reach: number): RunKernel => ({
  shader: (lanes) => boundsShader(axes.length, lanes),
  words: 2 * axes.length,
  reach,
  bindings: { axes: packAxes(axes) },
});

export async function bulk(job: Job, cloud: GpuCloud, reach: number): Promise<Bulk> {
  const { dim } = cloud;
  const shader = (lanes: number): Shader => shaderFor(dim, 'bulk', bulkSource, { lanes });
  const kernel = { shader, words: bulkWords(dim), reach };
  return decodeBulk(await overCloud(job, kernel, cloud), dim);
}

export async function extent(
  job: Job,
  cloud: GpuCloud,
  axes: number[][],
  reach: number,
): Promise<Box> {
  return boxAround(await overCloud(job, boundsKernel(axes, reach), cloud), cloud.dim);
}

export async function bounds(
  job: Job,
  { dim, texture }: GpuSortedCloud,
  starts: Uint32Array,
  axes: number[][],
): Promise<Float32Array> {
  const boxes = new Float32Array(2 * dim * (starts.length - 1));
  await overRuns(job, boundsKernel(axes, Infinity), texture, starts, boxes);
  return boxes;
}
