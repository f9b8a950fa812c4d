import source from '../../../shaders/soft-moments.wgsl';
import type { Moments } from '../../math/moments.js';
import type { Plane, SoftWeights } from '../kernels.js';
import type { GpuCloud } from './cloud.js';
import type { Job } from './job.js';
import { momentIterations, runMomentPass } from './moment-pass.js';
import { uploadPlanes } from './plane-table.js';
import { softKernel } from './soft-weights.js';

export async function softMoments(
  job: Job,
  cloud: GpuCloud,
  planes: readonly Plane[],
  weights: SoftWeights,
  previous?: readonly Plane[],
): Promise<{ moments: Moments[]; change: number }> {
  const compare = previous?.length === planes.length;
  const { planeTable, parameters } = uploadPlanes(
    job,
    cloud.dim,
    compare ? [...planes, ...previous] : planes,
  );
  const { soft, variant, iterations } = softKernel(cloud.dim, planes.length, weights);
  const largestChange = job.storage(4);
  const change = new Float32Array(1);
  const { moments } = await runMomentPass(job, cloud, {
    shader: { name: 'soft-moments', source, parameters: { ...parameters, ...variant, compare } },
    bindings: { planeTable, soft, largestChange },
    planes,
    iterations: (compare ? 2 : 1) * iterations + planes.length * momentIterations(cloud.dim),
    outputs: [[largestChange, change]],
  });
  return { moments, change: compare ? change[0] : 1 };
}
