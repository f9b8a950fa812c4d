import source from '../../../shaders/assign-nearest.wgsl';
import type { Assignment, Plane } from '../kernels.js';
import type { GpuCloud } from './cloud.js';
import type { Job } from './job.js';
import { momentIterations, runMomentPass } from './moment-pass.js';
import { distanceIterations, uploadPlanes } from './plane-table.js';
import { uniformOf } from './slices.js';

export async function assignNearest(
  job: Job,
  cloud: GpuCloud,
  planes: readonly Plane[],
  cut: number,
): Promise<Assignment & { cost: number }> {
  const { planeTable, parameters } = uploadPlanes(job, cloud.dim, planes);
  const labels = new Int32Array(cloud.count);
  const { moments, extras } = await runMomentPass(job, cloud, {
    shader: { name: 'assign-nearest', source, parameters },
    bindings: { planeTable, settings: uniformOf([planes.length], [cut]) },
    planes,
    extras: 1,
    iterations: (planes.length + 2) * distanceIterations(cloud.dim) + momentIterations(cloud.dim),
    exclusive: true,
    labels,
  });
  return { labels, moments, cost: extras.reduce((sum, [cost]) => sum + cost, 0) };
}
