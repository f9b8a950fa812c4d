import { mirrorOf } from '../curve.js';
import type { TilePick, TiledCloud } from '../mixture.js';
import { CpuCloud } from './cloud.js';

export class CpuTiledCloud extends CpuCloud implements TiledCloud {
  readonly pairOf: Int32Array;

  constructor(
    positions: Float64Array,
    dim: number,
    readonly starts: Uint32Array,
  ) {
    super(positions, dim);
    this.pairOf = new Int32Array(this.count).fill(-1);
  }
}

export function bounds({ positions, dim }: CpuCloud, starts: Uint32Array): Float32Array {
  const boxes = new Float32Array(2 * dim * (starts.length - 1));
  const mirror = new Float64Array(mirrorOf(dim));
  const [low, high] = [new Float64Array(dim), new Float64Array(dim)];
  for (let run = 0; run + 1 < starts.length; run++) {
    for (let k = 0; k < dim; k++) {
      low[k] = Infinity;
      high[k] = -Infinity;
    }
    for (let at = starts[run] * dim, end = starts[run + 1] * dim; at < end; at += dim) {
      let along = 0;
      for (let k = 0; k < dim; k++) along += mirror[k] * positions[at + k];
      for (let k = 0; k < dim; k++) {
        const value = positions[at + k] - along * mirror[k];
        if (value < low[k]) low[k] = value;
        if (value > high[k]) high[k] = value;
      }
    }
    for (let k = 0; k < dim; k++) {
      boxes[2 * dim * run + k] = low[k];
      boxes[2 * dim * run + dim + k] = high[k];
    }
  }
  return boxes;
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
      for (let k = 0; k < dim; k++) picked[(starts[tile] + n) * dim + k] = positions[i * dim + k];
    }
  }
  return new CpuTiledCloud(picked, dim, starts);
}
