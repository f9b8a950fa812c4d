// What the caller should be told of a result that may mislead.
import type { SortedCloud } from '../../kernels/curve.js';
import { addScaled, dot } from '../../manifold/vector.js';
import { DOUBLED_SHARE, LAYER_COSINE, LEAF_POINTS_PER_DIM } from './constants.js';
import type { Mixture } from './mixture.js';

/** The share of the planes' points that lie over a larger plane, closer than they are apart: a thin wall, or one surface mapped twice. */
function doubledShare({
  support: { surfaces, living },
  contacts: { a, b, mingling, size },
  tiles,
}: Mixture): number {
  let doubled = 0;
  for (let k = 0; k < size; k++) {
    if (mingling[k] === 0) continue;
    const [p, q] = [surfaces[a[k]], surfaces[b[k]]];
    const [large, small] = p.count < q.count ? [q, p] : [p, q];
    if (
      large.owner !== large ||
      small.owner !== small ||
      small.count < LEAF_POINTS_PER_DIM * tiles.dim
    )
      continue;
    const gap = Math.abs(dot(large.normal, addScaled(small.moments.mean, large.moments.mean, -1)));
    if (
      mingling[k] > 0.7 * small.count &&
      Math.abs(dot(large.normal, small.normal)) > LAYER_COSINE &&
      gap < small.spacing
    )
      doubled += small.count;
  }
  return doubled / living.reduce((sum, { count }) => sum + count, 0);
}

export interface Doubts {
  hasDoubledLayers: boolean;
  /** The first and the end point of each tile that is far wider than its noise. */
  wideTiles: Uint32Array;
}

export function doubtsOf(mixture: Mixture): Doubts {
  const { dim, starts, count, noise, width } = mixture.tiles;
  const wide: number[] = [];
  for (let tile = 1; tile < count && dim <= 3; tile++)
    if (width[tile] > 100 * noise[tile]) wide.push(starts[tile], starts[tile + 1]);
  return {
    hasDoubledLayers: dim <= 3 && doubledShare(mixture) > DOUBLED_SHARE,
    wideTiles: new Uint32Array(wide),
  };
}

export function warningsOf(
  { hasDoubledLayers, wideTiles }: Doubts,
  { keys }: SortedCloud,
): string[] {
  const warnings: string[] = [];
  if (hasDoubledLayers) {
    warnings.push(
      'Some planes lie over each other, closer than their points are apart. They may be one surface that was mapped twice: to join them, give a window that holds both',
    );
  }
  let unsorted = 0;
  for (let k = 0; k < wideTiles.length; k += 2)
    if (keys[wideTiles[k] - 1] === keys[wideTiles[k]]) unsorted += wideTiles[k + 1] - wideTiles[k];
  if (unsorted > keys.length / 4) {
    warnings.push(
      'The points lie in clusters that are too small beside the whole to be searched in detail, so small planes may be missing: fit each site by itself, with clip',
    );
  }
  return warnings;
}
