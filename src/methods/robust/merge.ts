// Merges: surfaces that touch become one, best first, wherever the score prefers that.
import { addScaled, dimOf, dot, quadraticForm } from '../../manifold/vector.js';
import { leastVariance } from '../../math/least-variance.js';
import { NEAR } from './constants.js';
import { contract, type Contacts } from './contacts.js';
import { areAskew, areTooThick, mergeRatio, pool, pooledRatio } from './score.js';
import { spills } from './spill.js';
import type { Support } from './support.js';
import type { Surface } from './surface.js';

/** A surface that has merged in a pass may still take others that are this many times smaller. */
const MUCH_LARGER = 4;
/** Ratios below 1 are told apart in so many steps. */
const RANKS = 256;
/** Each stage of a ratio is a long chain of divisions. Taken for many contacts in turn, those overlap in the processor. */
const BATCH = 32;

/** The contacts that are worth a merge, best first. */
class Ranking {
  readonly order: Int32Array;
  size = 0;
  /** Where the poorer half of the ranks starts in `order`. */
  poor = 0;
  private readonly places: Int32Array;
  private readonly ranks: Uint8Array;
  private readonly covariances: Float64Array[];
  private readonly variances = new Float64Array(BATCH);
  private readonly hopeful = new Int32Array(BATCH);

  constructor(
    private readonly surfaces: Surface[],
    private readonly contacts: Contacts,
    readonly bar: number,
  ) {
    const dim = dimOf(surfaces[0].normal);
    this.order = new Int32Array(contacts.size);
    this.places = new Int32Array(contacts.size);
    this.ranks = new Uint8Array(contacts.size);
    this.covariances = Array.from({ length: BATCH }, () => new Float64Array(dim * dim));
  }

  /** Only the contacts of `changed` surfaces count. */
  rank(changed: Uint8Array): void {
    const { surfaces, places } = this;
    const { a, b, size } = this.contacts;
    let count = 0;
    for (let k = 0; k < size; k++) {
      places[count] = k;
      count += changed[a[k]] | changed[b[k]];
    }
    let tried = 0;
    for (let n = 0; n < count; n++) {
      const k = places[n];
      const [p, q] = [surfaces[a[k]], surfaces[b[k]]];
      places[tried] = k;
      tried += Number(!p.contested && !q.contested && !areAskew(p, q));
    }
    this.size = 0;
    for (let first = 0; first < tried; first += BATCH)
      this.judge(first, Math.min(BATCH, tried - first));
    this.sort();
  }

  /** Of some of `places`, moves those that are worth a merge to the front, with their ranks. */
  private judge(first: number, count: number): void {
    const { surfaces, places, ranks, covariances, variances, hopeful } = this;
    const { a, b, mingling } = this.contacts;
    const dim = dimOf(surfaces[0].normal);
    for (let n = 0; n < count; n++)
      pool(surfaces[a[places[first + n]]], surfaces[b[places[first + n]]], covariances[n]);
    for (let n = 0; n < count; n++) variances[n] = leastVariance(covariances[n], dim);
    let left = 0;
    for (let n = 0; n < count; n++) {
      const k = places[first + n];
      hopeful[left] = n;
      left +=
        Number(mingling[k] > 0) |
        Number(!areTooThick(surfaces[a[k]], surfaces[b[k]], variances[n]));
    }
    for (let m = 0; m < left; m++) {
      const n = hopeful[m];
      const k = places[first + n];
      const [p, q] = [surfaces[a[k]], surfaces[b[k]]];
      const ratio = pooledRatio(p, q, mingling[k], covariances[n], variances[n]);
      places[this.size] = k;
      ranks[this.size] = RANKS * Math.max(0, ratio);
      this.size += Number(ratio < this.bar);
    }
  }

  /** By counting, so equal ranks keep the contacts' order. */
  private sort(): void {
    const { order, places, ranks, size } = this;
    const starts = new Int32Array(RANKS + 1);
    for (let n = 0; n < size; n++) starts[ranks[n] + 1]++;
    for (let rank = 0; rank < RANKS; rank++) starts[rank + 1] += starts[rank];
    this.poor = starts[RANKS / 2];
    for (let n = 0; n < size; n++) order[starts[ranks[n]]++] = places[n];
  }
}

/** A line fits every plane through it, so its fit says nothing where its middle lies beyond the surface's edge. */
function isSpur(small: Surface, large: Surface): boolean {
  if (!small.isFilament || large.isFilament) return false;
  const gap = addScaled(small.moments.mean, large.moments.mean, -1);
  return dot(gap, gap) > NEAR * Math.sqrt(3 * quadraticForm(large.moments.covariance, gap));
}

/** Pairs surfaces off. Returns those that have merged, or still wait to. */
function pairOff(
  surfaces: Surface[],
  { a, b, mingling }: Contacts,
  { order, size, poor, bar }: Ranking,
  cut: number,
): Uint8Array {
  const [merged, waits] = [new Uint8Array(surfaces.length), new Uint8Array(surfaces.length)];
  for (let next = 0; next < size; next++) {
    const k = order[next];
    const isFirst = surfaces[a[k]].count >= surfaces[b[k]].count;
    const large = surfaces[isFirst ? a[k] : b[k]];
    const small = surfaces[isFirst ? b[k] : a[k]];
    const busy = merged[large.index] === 1;
    if (
      waits[small.index] ||
      merged[small.index] ||
      large.heir ||
      (busy && large.count < MUCH_LARGER * small.count)
    ) {
      // A surface whose partner is taken does not settle for a poor one.
      if (next >= poor) waits[small.index] = 1;
    } else if (
      // Under a window, whatever lies in a plane joins it.
      (cut < Infinity || !isSpur(small, large)) &&
      !spills(large, small, cut, mingling[k]) &&
      (!busy || mergeRatio(large, small, mingling[k]) < bar)
    ) {
      large.absorb(small);
      merged[large.index] = merged[small.index] = 1;
    }
  }
  for (let j = 0; j < waits.length; j++) merged[j] |= waits[j];
  return merged;
}

/** It goes in passes, so that surfaces grow evenly and none creeps round a bend. `cut` is half the caller's window, and a merge's ratio must be under `bar`. Returns `contacts`, cut down to those that are left. */
export function merge(support: Support, contacts: Contacts, cut = Infinity, bar = 1): Contacts {
  const { surfaces } = support;
  if (contacts.size > 0) {
    const ranking = new Ranking(surfaces, contacts, bar);
    const owners = support.owners();
    ranking.rank(new Uint8Array(surfaces.length).fill(1));
    while (ranking.size > 0) {
      const changed = pairOff(surfaces, contacts, ranking, cut);
      for (let j = 0; j < owners.length; j++)
        if (changed[j]) owners[j] = (surfaces[j].owner as Surface).index;
      contract(contacts, owners);
      ranking.rank(changed);
    }
  }
  for (const surface of surfaces) surface.contested = false;
  return contacts;
}
