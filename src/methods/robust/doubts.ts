// What the caller should be told of a result that may mislead.
import { addScaled, dot } from '../../manifold/vector.js';
import { LAYER_COSINE, LEAF_POINTS_PER_DIM } from './constants.js';
import type { Mixture } from './mixture.js';

/** Pairs of planes that lie over each other, closer than their points are apart: a thin wall, or one surface mapped twice. */
function doubledLayers({
  support: { surfaces },
  contacts: { a, b, mingling, size },
  tiles,
}: Mixture): number {
  return mingling.subarray(0, size).filter((cost, k) => {
    if (cost === 0) return false;
    const [p, q] = [surfaces[a[k]], surfaces[b[k]]];
    const [large, small] = p.count < q.count ? [q, p] : [p, q];
    if (
      large.owner !== large ||
      small.owner !== small ||
      small.count < LEAF_POINTS_PER_DIM * tiles.dim
    )
      return false;
    const gap = Math.abs(dot(large.normal, addScaled(small.moments.mean, large.moments.mean, -1)));
    return (
      cost > 0.7 * small.count &&
      Math.abs(dot(large.normal, small.normal)) > LAYER_COSINE &&
      gap < small.spacing
    );
  }).length;
}

export function doubtsOf(mixture: Mixture, keys: Uint32Array): string[] {
  const { dim, starts, count, noise, width } = mixture.tiles;
  const doubts: string[] = [];
  if (dim <= 3 && doubledLayers(mixture) > 0) {
    doubts.push(
      'Some planes lie over each other, closer than their points are apart. They may be one surface that was mapped twice: to join them, give a window that holds both',
    );
  }
  let unsorted = 0;
  for (let tile = 1; tile < count; tile++) {
    if (keys[starts[tile] - 1] === keys[starts[tile]] && width[tile] > 100 * noise[tile])
      unsorted += starts[tile + 1] - starts[tile];
  }
  if (dim <= 3 && unsorted > keys.length / 4) {
    doubts.push(
      'The points lie in clusters that are too small beside the whole to be searched in detail, so small planes may be missing: fit each site by itself, with clip',
    );
  }
  return doubts;
}
