// The mixture in one tile at a time: the work of shaders/expect-points.wgsl.
import { MOST_DIM } from '../../manifold/vector.js';
import {
  CUT,
  FREEDOM,
  headWords,
  MOST_TILE_POINTS,
  PairWord,
  pairWords,
  TileWord,
  tileWords,
  type MixtureTable,
} from '../mixture.js';
import type { Dim } from '../../portable.js';
import type { Packed } from './cloud.js';
import { workspace } from './workspace.js';

/** No power of two, or the rows would share a few lines of the cache. */
export const TILE_ROW = MOST_TILE_POINTS + 56;

export const tileMixture = workspace(() => {
  const ROW = TILE_ROW;
  /** The tile's points less its pivot, a row for each axis. In 2D the third is zero. */
  const points = new Float64Array(ROW * MOST_DIM);
  /** At each point: the mixture's density, and its likeliest pair with that one's density. */
  const totals = new Float64Array(ROW);
  const likeliest = new Int32Array(ROW);
  const greatest = new Float64Array(ROW);
  /** From the pair that was last measured. */
  const distances = new Float64Array(ROW);
  /** The points within its reach, in order, and its density at each. */
  const reached = new Int32Array(ROW);
  const densities = new Float64Array(ROW);
  const tile = {
    dim: 0 as Dim,
    first: 0,
    size: 0,
    firstPair: 0,
    endPair: 0,
    reaches: 0,
    clutter: 0.5,
  };

  /** The distances' part from the axes beyond the third. */
  function measureRest(pairs: Float32Array, at: number): void {
    const { dim, size } = tile;
    for (let i = 0; i < size; i++) {
      let distance = 0;
      for (let k = 3; k < dim; k++) distance += pairs[at + k] * points[k * ROW + i];
      distances[i] = distance;
    }
  }

  /** Sets `distances`, `reached` and `densities`, and `reaches` to the count of those. */
  function measure({ pairs, cut }: MixtureTable, pair: number): void {
    const { dim, size } = tile;
    const at = pair * pairWords(dim);
    const peak = pairs[at + headWords(dim) + PairWord.Peak];
    const inverse = pairs[at + headWords(dim) + PairWord.InverseScale];
    const reach = Math.min(cut, CUT / inverse);
    const stiffness = (inverse * inverse) / FREEDOM;
    const nx = pairs[at],
      ny = pairs[at + 1],
      nz = pairs[at + 2],
      offset = pairs[at + dim];
    let count = 0;
    if (dim > 3) measureRest(pairs, at);
    for (let i = 0; i < size; i++) {
      let distance = offset + nx * points[i] + ny * points[ROW + i] + nz * points[2 * ROW + i];
      if (dim > 3) distance += distances[i];
      distances[i] = distance;
      // With no branch, which could not be predicted.
      reached[count] = i;
      count += +(Math.abs(distance) <= reach);
    }
    for (let n = 0; n < count; n++) {
      const distance = distances[reached[n]];
      const base = 1 + stiffness * distance * distance;
      densities[n] = peak / (base * base * base);
    }
    tile.reaches = count;
  }

  function weigh(pair: number): void {
    for (let n = 0, count = tile.reaches; n < count; n++) {
      const i = reached[n],
        density = densities[n];
      const wins = +(density > greatest[i]);
      totals[i] += density;
      greatest[i] += wins * (density - greatest[i]);
      likeliest[i] ^= (likeliest[i] ^ pair) & -wins;
    }
  }

  /** Evaluates every pair at every point of a tile. The last pair stays measured. */
  function enter({ positions, dim }: Packed, table: MixtureTable, index: number): void {
    const { tiles } = table;
    const at = index * tileWords(dim);
    const tail = at + headWords(dim);
    const first = tiles[tail + TileWord.FirstPoint] | 0;
    const size = (tiles[tail + TileWord.EndPoint] | 0) - first;
    const clutter = tiles[at + dim];
    tile.dim = dim;
    tile.first = first;
    tile.size = size;
    tile.clutter = clutter;
    tile.firstPair = tiles[tail + TileWord.FirstPair] | 0;
    tile.endPair = tiles[tail + TileWord.EndPair] | 0;
    for (let i = 0; i < size; i++) {
      totals[i] = greatest[i] = clutter;
      likeliest[i] = -1;
    }
    if (tile.endPair === tile.firstPair) return;
    for (let k = 0; k < dim; k++) {
      const pivot = tiles[at + k];
      for (let i = k * ROW, from = first * dim + k; i < k * ROW + size; i++, from += dim)
        points[i] = positions[from] - pivot;
    }
    if (dim === 2) points.fill(0, 2 * ROW, 2 * ROW + size);
    for (let pair = tile.firstPair; pair < tile.endPair; pair++) {
      measure(table, pair);
      weigh(pair);
    }
  }

  return {
    tile,
    points,
    totals,
    likeliest,
    greatest,
    distances,
    reached,
    densities,
    enter,
    measure,
  };
});
