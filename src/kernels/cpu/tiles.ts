import type { TilePick, TiledCloud } from '../mixture.js';
import { CpuCloud } from './cloud.js';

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

export function pick(cloud: CpuCloud, { from, starts, open }: TilePick): CpuTiledCloud {
  const { positions, dim } = cloud;
  const total = starts[starts.length - 1];
  if (total === cloud.count) return new CpuTiledCloud(positions, dim, starts);
  const picked = new Float64Array(total * dim);
  const { pairOf } = cloud as CpuTiledCloud;
  for (let tile = 0; tile + 1 < starts.length; tile++) {
    const want = starts[tile + 1] - starts[tile];
    const step = (((from[tile + 1] - from[tile]) * 256) / want) | 0;
    for (let n = 0, i = from[tile] - 1; n < want; n++) {
      if (!open) i = from[tile] + ((n * step) >> 8);
      else
        do i++;
        while (!open[pairOf[i] + 1]);
      const to = (starts[tile] + n) * dim;
      picked[to] = positions[i * dim];
      picked[to + 1] = positions[i * dim + 1];
      if (dim === 3) picked[to + 2] = positions[i * dim + 2];
      else for (let k = 2; k < dim; k++) picked[to + k] = positions[i * dim + k];
    }
  }
  return new CpuTiledCloud(picked, dim, starts);
}
