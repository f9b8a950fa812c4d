import type { Hyperplane } from '../types.js';

/** Two vertices for each edge of a plane's rings, or for each of a line's segments. */
export function edgeEnds({ patches = [], segments = [] }: Hyperplane): number[][] {
  const rings = patches.flatMap(({ outline, holes }) => [outline, ...holes]);
  return [
    ...rings.flatMap((ring) => ring.flatMap((vertex, i) => [vertex, ring[(i + 1) % ring.length]])),
    ...segments.flatMap(({ start, end }) => [start, end]),
  ];
}
