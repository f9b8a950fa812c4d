// The moves that the score refuses least, for a caller who asks for more planes than it gives: see counted.ts.
import type { Int } from '../../portable.js';
import { LENIENT_BAR } from './constants.js';
import { findCuts } from './cuts.js';
import { merge } from './merge.js';
import type { Mixture } from './mixture.js';
import { prune, pruneSlices, scoresOf } from './prune.js';
import { applySplits } from './split.js';

/** A surface that saves nothing goes at any count. */
const LOWEST_BAR = 1e-9;

export function mergeLeniently({ support, contacts, cut }: Mixture): void {
  pruneSlices(support, contacts);
  merge(support, contacts, cut, LENIENT_BAR);
}

/**
 * Surfaces and cuts are ranked together, by what they save over what they cost. The surfaces that come after the first `wanted`
 * die, unless they pay in full. It returns the bar that this sets, which is 1 where enough of them do.
 */
export function keepBest(mixture: Mixture, wanted: Int): number {
  const { support, contacts, searcher } = mixture;
  const scores = scoresOf(support.surfaces, contacts, searcher.sensor, true);
  const ranking = [
    ...support.living.map(({ index }) => Math.min(1, scores[index])),
    ...findCuts(mixture, mixture.step, true).map(({ ratio }) => Math.min(1, ratio)),
  ].sort((a, b) => b - a);
  const bar = Math.max(LOWEST_BAR, wanted > ranking.length ? 0 : ranking[wanted - 1]);
  prune(support.surfaces, contacts, searcher.sensor, true, bar);
  return bar;
}

/** Makes up to `most` cuts, however weak, and says whether there were any. */
export function splitBest(mixture: Mixture, most: Int): boolean {
  const cuts = findCuts(mixture, mixture.step, true).sort((a, b) => b.ratio - a.ratio);
  applySplits(mixture.support, cuts.slice(0, most));
  return cuts.length > 0;
}

/** Adds the fullest window among the leftovers, however thick, and says whether there was one. */
export function seedForced(mixture: Mixture, found: Float32Array): boolean {
  const { searcher, tiles } = mixture;
  const { plan, starts } = mixture.searches[0];
  const births = searcher
    .read(plan, found, 0)
    .filter(({ node, count }) => node === 0 && count > tiles.dim + 1);
  mixture.seed(births.slice(0, 1), starts);
  return births.length > 0;
}
