import type { TilePick } from '../mixture.js';
import { HeldPoints } from './held.js';

/** The work of shaders/pick.wgsl. */
export function pickPoints(
  { positions, dim, count, pairOf }: HeldPoints,
  { from, starts, open }: TilePick,
): HeldPoints {
  if (starts[starts.length - 1] === count) return new HeldPoints(positions, dim);
  const picked = new Float64Array(starts[starts.length - 1] * dim);
  for (let tile = 0; tile + 1 < starts.length; tile++) {
    const want = starts[tile + 1] - starts[tile];
    const step = (((from[tile + 1] - from[tile]) * 256) / want) | 0;
    for (let n = 0, i = from[tile] - 1; n < want; n++) {
      if (!open) i = from[tile] + ((n * step) >> 8);
      else
        do i++;
        while (!open[pairOf[i] + 1]);
      const to = (starts[tile] + n) * dim;
      for (let k = 0; k < dim; k++) picked[to + k] = positions[i * dim + k];
    }
  }
  return new HeldPoints(picked, dim);
}
