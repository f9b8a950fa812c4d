import source from '../../../shaders/soft-weights.wgsl';
import type { Plane, SoftWeights } from '../kernels.js';
import { distanceFloor } from '../soft-kernel.js';
import type { GpuCloud } from './cloud.js';
import type { Job } from './job.js';
import { distanceIterations, uploadPlanes } from './plane-table.js';
import type { ShaderParameters } from './program.js';
import { slices, uniformOf } from './slices.js';

/** What shaders/lib/soft-kernel.wgsl needs. `iterations` is for all of one point's weights. */
export function softKernel(
  dim: number,
  planes: number,
  weights: SoftWeights,
): { soft: Uint32Array; variant: ShaderParameters; iterations: number } {
  const exponential = weights.kernel === 'exponential';
  return {
    soft: uniformOf([planes], [exponential ? weights.unit : distanceFloor(weights)]),
    variant: { exponential, squared: weights.kernel === 'inverse-square' },
    iterations: (3 * planes + 3) * distanceIterations(dim),
  };
}

export async function softWeights(
  job: Job,
  cloud: GpuCloud,
  planes: readonly Plane[],
  kernel: SoftWeights,
): Promise<Float32Array> {
  const result = new Float32Array(cloud.count * planes.length);
  if (result.length === 0) return result;
  const { planeTable, parameters } = uploadPlanes(job, cloud.dim, planes);
  const { soft, variant, iterations } = softKernel(cloud.dim, planes.length, kernel);
  const shader = { name: 'soft-weights', source, parameters: { ...parameters, ...variant } };
  const mostPoints = Math.min(
    cloud.chunks[0].count,
    Math.ceil(job.scratchBytes / 2 / (4 * planes.length)),
  );
  const weights = job.storage(4 * planes.length * mostPoints);
  const workload = { iterations, mostPoints, perThread: 4 };
  for (const chunk of cloud.chunks) {
    for (const { uniform, workgroups, first, end } of slices(chunk.count, workload)) {
      await job.dispatch(
        shader,
        { points: chunk.texture, slice: uniform, planeTable, soft, weights },
        workgroups,
      );
      await job.fetch(
        weights,
        result.subarray((chunk.first + first) * planes.length, (chunk.first + end) * planes.length),
      );
    }
  }
  return result;
}
