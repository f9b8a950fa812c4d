// The kernels over sorted points, whose clouds stand for points that the compiled code holds.
import { free } from '../../portable.js';
import type { Curve, SortedCloud } from '../curve.js';
import type { TilePick, TiledCloud } from '../mixture.js';
import type { CpuCloud } from './cloud.js';
import { dropPoints, pickPoints, sortPoints } from './compiled.js';
import type { HeldPoints } from './held.js';
import type { SortedPoints } from './sort.js';

export type CpuSortedCloud = SortedCloud & { points: HeldPoints; sorted: SortedPoints };
export type CpuTiledCloud = TiledCloud & { points: HeldPoints };

export function sort(cloud: CpuCloud, curve: Curve): CpuSortedCloud {
  const sorted = sortPoints(cloud, curve);
  const { points, keys, valid } = sorted;
  return {
    dim: cloud.dim,
    count: keys.length,
    keys,
    valid,
    points,
    sorted,
    release: () => free(sorted),
  };
}

export function pick(cloud: CpuSortedCloud | CpuTiledCloud, choice: TilePick): CpuTiledCloud {
  const points = pickPoints(cloud.points, choice);
  return {
    dim: cloud.dim,
    count: points.count,
    starts: choice.starts,
    points,
    release: () => dropPoints(points),
  };
}
