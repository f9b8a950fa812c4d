// One point written thousands of times, as depth cameras write 0,0,0. On a real plane, it would outweigh all of that plane's own.
import type { MixturePlane } from '../../kernels/mixture.js';
import { tangentBasis } from '../../manifold/sphere.js';
import type { NoiseLimits } from './noise-limits.js';
import type { WorkingSet } from './working-set.js';

/** A pile has this many times the copies of the median point. */
const PILE = 50;
const MOST_PILES = 8;
/** Denser than any plane by this much. */
const DOMINANCE = 1e6;

/** `copies` holds how often each of the sample's points was drawn. */
export function findPiles({ positions, dim }: WorkingSet, copies: Uint32Array): number[][] {
  const repeated: number[] = [];
  for (let i = 0; i < copies.length; i++) if (copies[i] >= PILE) repeated.push(i);
  if (repeated.length === 0) return [];
  const least = PILE * copies.toSorted()[copies.length >> 1];
  return repeated
    .filter((i) => copies[i] >= least)
    .sort((a, b) => copies[b] - copies[a])
    .slice(0, MOST_PILES)
    .map((i) => [...positions.subarray(i * dim, (i + 1) * dim)]);
}

/** The planes, and after them a speck at each pile that wins its points from them. The specks' labels mean clutter. */
export function withSpecks(
  planes: readonly MixturePlane[],
  piles: readonly number[][],
  limits: NoiseLimits,
): MixturePlane[] {
  if (planes.length === 0) return [];
  const peak = DOMINANCE * Math.max(...planes.map(({ support }) => support.bulk));
  return [
    ...planes,
    ...piles.map((origin) => {
      const size = 4 * limits.floor * Math.max(1, ...origin.map(Math.abs));
      const normal = origin.map((_, k) => Number(k === 0));
      const grid = { left: -size, bottom: -size, cell: 2 * size, columns: 1, rows: 1 };
      const support = {
        ...grid,
        peak: Float32Array.of(peak),
        clutter: Float32Array.of(0),
        bulk: 0,
      };
      return {
        normal,
        origin,
        tangents: tangentBasis(normal),
        scale: size,
        cut: size,
        sides: 0,
        trust: 1,
        grid,
        support,
      };
    }),
  ];
}
