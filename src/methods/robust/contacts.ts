// Which surfaces touch.
import { labelCost } from './score.js';
import { Entry, type Support } from './support.js';
import type { Surface } from './surface.js';
import type { Tiles } from './tiles.js';

/** Surfaces `a[k]` and `b[k]` touch, and it costs `mingling[k]` to tell their points apart where they lie over each other. */
export interface Contacts {
  a: number[];
  b: number[];
  mingling: number[];
}

/** The contacts between the surfaces that now own these, each once. */
export function contracted({ a, b, mingling }: Contacts, owners: Int32Array): Contacts {
  const head = new Int32Array(owners.length).fill(-1);
  const next = new Int32Array(a.length);
  for (let k = 0; k < a.length; k++) {
    const low = Math.min(owners[a[k]], owners[b[k]]);
    if (low < 0 || owners[a[k]] === owners[b[k]]) continue;
    next[k] = head[low];
    head[low] = k;
  }
  const result: Contacts = { a: [], b: [], mingling: [] };
  const slot = new Int32Array(owners.length).fill(-1);
  for (let low = 0; low < owners.length; low++) {
    const first = result.a.length;
    for (let k = head[low]; k >= 0; k = next[k]) {
      const high = Math.max(owners[a[k]], owners[b[k]]);
      if (slot[high] >= first) result.mingling[slot[high]] += mingling[k];
      else {
        slot[high] = result.a.push(low) - 1;
        result.b.push(high);
        result.mingling.push(mingling[k]);
      }
    }
  }
  return result;
}

/** 1 where two entries' points lie over each other, and 0 where they lie side by side. */
function overlap(values: Float32Array, a: number, b: number, dim: number): number {
  let square = 0;
  for (let k = Entry.Mean; k < Entry.Mean + dim; k++)
    square += (values[a + k] - values[b + k]) ** 2;
  return Math.max(
    0,
    1 - square / (3 * (values[a + Entry.Variance] + values[b + Entry.Variance]) + 1e-30),
  );
}

export function findContacts(
  { count: tiles, dim, neighbourStarts, neighbours }: Tiles,
  support: Support,
): Contacts {
  const { head, next, surface, values, words } = support;
  const contacts: Contacts = { a: [], b: [], mingling: [] };
  // A surface that has been tried next door shares a tile with all that it touches. A newborn one has not been.
  const isNewborn = Uint8Array.from(support.surfaces, ({ age }) => Number(age < 2));
  const add = (entry: number, other: number, mingling: number): void => {
    contacts.a.push(surface[entry]);
    contacts.b.push(surface[other]);
    contacts.mingling.push(mingling);
  };
  for (let tile = 0; tile < tiles; tile++) {
    for (let entry = head[tile]; entry >= 0; entry = next[entry]) {
      const count = values[entry * words + Entry.Count];
      if (count < 1) continue;
      for (let other = next[entry]; other >= 0; other = next[other]) {
        const others = values[other * words + Entry.Count];
        if (others >= 1)
          add(
            entry,
            other,
            overlap(values, entry * words, other * words, dim) * labelCost(count, others),
          );
      }
      if (!isNewborn[surface[entry]] || !values[entry * words + Entry.Spreads]) continue;
      for (let link = neighbourStarts[tile]; link < neighbourStarts[tile + 1]; link++) {
        for (let other = head[neighbours[link]]; other >= 0; other = next[other]) {
          const isFirst = surface[entry] < surface[other] || !isNewborn[surface[other]];
          if (isFirst && values[other * words + Entry.Spreads]) add(entry, other, 0);
        }
      }
    }
  }
  return contracted(contacts, support.owners());
}

/** For each surface, those that it touches. */
export function neighboursOf(surfaces: Surface[], { a, b }: Contacts): Surface[][] {
  const lists = surfaces.map((): Surface[] => []);
  for (let k = 0; k < a.length; k++) {
    lists[a[k]].push(surfaces[b[k]]);
    lists[b[k]].push(surfaces[a[k]]);
  }
  return lists;
}
