import type { Moments } from '../../math/moments.js';
import type { Plane, SoftWeights } from '../kernels.js';
import type { CpuCloud } from './cloud.js';
import { MomentSums } from './moments.js';
import { weigher } from './soft-weights.js';

export function softMoments(
  cloud: CpuCloud,
  planes: readonly Plane[],
  weights: SoftWeights,
  previous?: readonly Plane[],
): { moments: Moments[]; change: number } {
  const { positions, dim, count } = cloud;
  const weigh = weigher(cloud, planes, weights);
  const weighBefore =
    previous?.length === planes.length ? weigher(cloud, previous, weights) : undefined;
  const sums = new MomentSums(planes, dim);
  let change = weighBefore ? 0 : 1;
  for (let i = 0; i < count; i++) {
    if (Number.isNaN(positions[i * dim])) continue;
    const row = weigh(i);
    for (let j = 0; j < row.length; j++) sums.add(j, positions, i * dim, row[j]);
    if (!weighBefore) continue;
    const before = weighBefore(i);
    for (let j = 0; j < row.length; j++) {
      const step = Math.abs(row[j] - before[j]);
      if (step > change) change = step;
    }
  }
  return { moments: sums.moments(), change };
}
