// Merges: surfaces that touch become one, best first, wherever the score prefers that.
import { contracted, type Contacts } from './contacts.js';
import { areAskew, mergeRatio } from './score.js';
import type { Support } from './support.js';
import type { Surface } from './surface.js';

/** A surface that has merged in a pass may still take others that are this many times smaller. */
const MUCH_LARGER = 4;
const [RANKS, PLACES] = [2 ** 8, 2 ** 23];

/** The contacts worth a merge among those of `changed` surfaces, best first, each as its ratio's rank times PLACES plus its place. */
function ranked(
  surfaces: Surface[],
  { a, b, mingling, size }: Contacts,
  changed: Uint8Array,
): Int32Array {
  const order = new Int32Array(size);
  let found = 0;
  for (let k = 0; k < size; k++) {
    if (!(changed[a[k]] | changed[b[k]]) || surfaces[a[k]].contested || surfaces[b[k]].contested)
      continue;
    if (areAskew(surfaces[a[k]], surfaces[b[k]])) continue;
    const ratio = mergeRatio(surfaces[a[k]], surfaces[b[k]], mingling[k]);
    if (ratio < 1) order[found++] = Math.floor(RANKS * Math.max(0, ratio)) * PLACES + k;
  }
  return order.subarray(0, found).sort();
}

/** Pairs surfaces off. Returns those that have merged, or still wait to. */
function pairOff(surfaces: Surface[], { a, b, mingling }: Contacts, order: Int32Array): Uint8Array {
  const [merged, waits] = [new Uint8Array(surfaces.length), new Uint8Array(surfaces.length)];
  for (let next = 0; next < order.length; next++) {
    const k = order[next] & (PLACES - 1);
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
      if (order[next] >= (RANKS / 2) * PLACES) waits[small.index] = 1;
    } else if (!busy || mergeRatio(large, small, mingling[k]) < 1) {
      large.absorb(small);
      merged[large.index] = merged[small.index] = 1;
    }
  }
  for (let j = 0; j < waits.length; j++) merged[j] |= waits[j];
  return merged;
}

/** It goes in passes, so that surfaces grow evenly and none creeps round a bend. Returns the contacts that are left. */
export function merge(support: Support, all: Contacts): Contacts {
  const { surfaces } = support;
  let contacts = all;
  let order = ranked(surfaces, contacts, new Uint8Array(surfaces.length).fill(1));
  while (order.length > 0) {
    const changed = pairOff(surfaces, contacts, order);
    contacts = contracted(contacts, support.owners());
    order = ranked(surfaces, contacts, changed);
  }
  for (const surface of surfaces) surface.contested = false;
  return contacts;
}
