import type { Assignment, Plane } from '../kernels.js';
import type { CpuCloud } from './cloud.js';
import { MomentSums } from './moments.js';
import { measureDistances, packEquations } from './planes.js';

export function assignNearest(
  { positions, dim, count }: CpuCloud,
  planes: readonly Plane[],
  cut: number,
): Assignment & { cost: number } {
  const equations = packEquations(planes);
  const distances = new Float64Array(planes.length);
  const sums = new MomentSums(planes, dim);
  const labels = new Int32Array(count).fill(-1);
  let cost = 0;
  for (let i = 0; i < count; i++) {
    measureDistances(positions, i * dim, dim, equations, distances);
    let nearest = -1;
    let least = Infinity;
    for (let j = 0; j < distances.length; j++) {
      if (distances[j] < least) {
        least = distances[j];
        nearest = j;
      }
    }
    if (nearest < 0 || least > cut) continue;
    labels[i] = nearest;
    cost += least;
    sums.add(nearest, positions, i * dim, 1);
  }
  return { labels, moments: sums.moments(), cost };
}
