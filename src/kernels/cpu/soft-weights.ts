import type { Plane, SoftWeights } from '../kernels.js';
import { distanceFloor } from '../soft-kernel.js';
import type { CpuCloud } from './cloud.js';
import { measureDistances, packEquations } from './planes.js';

/** Gives a function from a valid point's index to its weights, in an array that the next call overwrites. */
export function weigher(
  { positions, dim }: CpuCloud,
  planes: readonly Plane[],
  weights: SoftWeights,
): (point: number) => Float64Array {
  const equations = packEquations(planes);
  const row = new Float64Array(planes.length);
  const exponential = weights.kernel === 'exponential';
  const squared = weights.kernel === 'inverse-square';
  const floor = exponential ? 0 : distanceFloor(weights);
  return (point) => {
    measureDistances(positions, point * dim, dim, equations, row);
    let least = Infinity;
    for (let j = 0; j < row.length; j++) {
      if (row[j] < floor) row[j] = floor;
      if (row[j] < least) least = row[j];
    }
    let total = 0;
    for (let j = 0; j < row.length; j++) {
      const ratio = exponential ? Math.exp((least - row[j]) * weights.unit) : least / row[j];
      total += row[j] = squared ? ratio * ratio : ratio;
    }
    const share = 1 / total;
    for (let j = 0; j < row.length; j++) row[j] *= share;
    return row;
  };
}

export function softWeights(
  cloud: CpuCloud,
  planes: readonly Plane[],
  weights: SoftWeights,
): Float32Array {
  const weigh = weigher(cloud, planes, weights);
  const result = new Float32Array(cloud.count * planes.length);
  for (let i = 0; i < cloud.count; i++) {
    if (!Number.isNaN(cloud.positions[i * cloud.dim])) result.set(weigh(i), i * planes.length);
  }
  return result;
}
