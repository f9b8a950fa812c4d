import type { Cloud, Kernels } from './kernels.js';

/** Loads points that are already normalised and packed. */
export function loadPacked(
  kernels: Kernels,
  { positions, dim }: { positions: ArrayLike<number>; dim: number },
): Promise<Cloud> {
  return kernels.load(positions.length / dim, dim, (out, first, width) => {
    for (let put = 0, at = first * dim; put < out.length; put += width)
      for (let k = 0; k < dim; k++) out[put + k] = positions[at++];
  });
}
