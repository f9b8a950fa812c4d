import type { TilePick, TiledCloud } from '../mixture.js';
import { CpuCloud } from './cloud.js';
import { pickPoints } from './compiled.js';

export class CpuTiledCloud extends CpuCloud implements TiledCloud {
  /** As the last E-step left it. */
  pairOf: Int32Array = new Int32Array(0);

  constructor(
    positions: Float64Array,
    dim: number,
    readonly starts: Uint32Array,
  ) {
    super(positions, dim);
  }
}

export function pick(cloud: CpuCloud | CpuTiledCloud, choice: TilePick): CpuTiledCloud {
  const { starts } = choice;
  const pairOf = 'pairOf' in cloud ? cloud.pairOf : new Int32Array(0);
  const isAll = starts[starts.length - 1] === cloud.count;
  return new CpuTiledCloud(
    isAll ? cloud.positions : pickPoints(cloud, choice, pairOf),
    cloud.dim,
    starts,
  );
}
