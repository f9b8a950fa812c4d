import {
  headWords,
  PairWord,
  pairWords,
  PROFILE_BINS,
  SIDE_ODDS,
  sumWords,
  tileWords,
  type Expectation,
  type MixtureTable,
} from '../mixture.js';
import type { Dim, Int } from '../../portable.js';
import type { HeldPoints } from './held.js';
import { pairSums } from './pair-sums.js';
import { PairChoice } from './sides.js';
import type { SortedPoints } from './sort.js';
import { tileMixture } from './tile-mixture.js';

const sumsFor = ({ pairs }: MixtureTable, dim: Dim): Float32Array =>
  new Float32Array((pairs.length / pairWords(dim)) * sumWords(dim));

function remember(pairOf: Int32Array): void {
  const { likeliest, tile } = tileMixture;
  for (let i = 0; i < tile.size; i++) pairOf[tile.first + i] = likeliest[i];
}

export function expectPoints(cloud: HeldPoints, table: MixtureTable, profiled: Int): Expectation {
  if (cloud.pairOf.length === 0) cloud.pairOf = new Int32Array(cloud.count);
  const sums = sumsFor(table, cloud.dim);
  const profiles = new Uint32Array(profiled * PROFILE_BINS);
  for (let index = 0; index * tileWords(cloud.dim) < table.tiles.length; index++) {
    tileMixture.enter(cloud, table, index);
    pairSums.soft(table, sums, profiles);
    remember(cloud.pairOf);
  }
  return { sums, profiles };
}

/** Gives the points near an edge to the pair on whose side they lie. */
function takeSides(choice: PairChoice, positions: Float64Array, index: number): void {
  const { likeliest, totals, greatest, tile } = tileMixture;
  if (tile.endPair < tile.firstPair + 2) return;
  for (let i = 0; i < tile.size; i++) {
    // Most points have no second pair that is likely enough.
    const others = totals[i] - tile.clutter - greatest[i];
    if (others > tile.clutter && SIDE_ODDS * others > greatest[i])
      likeliest[i] = choice.choose(positions, tile.first + i, index);
  }
}

/** Labels the copies of the entered tile's points. */
function unsort(
  { order, copies }: SortedPoints,
  pairs: Float32Array,
  mostCopies: number,
  labels: Int32Array,
): void {
  const { likeliest, tile } = tileMixture;
  const [words, planeAt] = [pairWords(tile.dim), headWords(tile.dim) + PairWord.Plane];
  for (let i = 0; i < tile.size; i++) {
    const from = copies[tile.first + i],
      to = copies[tile.first + i + 1];
    if (likeliest[i] < 0 || to - from > mostCopies) continue;
    const plane = pairs[likeliest[i] * words + planeAt] | 0;
    for (let copy = from; copy < to; copy++) labels[order[copy]] = plane;
  }
}

export function labelPoints(
  sorted: SortedPoints,
  table: MixtureTable,
  mostCopies: Int,
): { sums: Float32Array; labels: Int32Array } {
  const cloud = sorted.points;
  const sums = sumsFor(table, cloud.dim);
  const labels = new Int32Array(sorted.total).fill(-1);
  const choice = new PairChoice(table, cloud.dim);
  for (let index = 0; index * tileWords(cloud.dim) < table.tiles.length; index++) {
    tileMixture.enter(cloud, table, index);
    takeSides(choice, cloud.positions, index);
    pairSums.hard(table, sums, sorted.copies, mostCopies);
    unsort(sorted, table.pairs, mostCopies, labels);
  }
  return { sums, labels };
}
