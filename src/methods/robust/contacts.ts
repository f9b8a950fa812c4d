// Which surfaces touch.
import type { Dim, Int } from '../../portable.js';
import { grown } from './grown.js';
import { Offers } from './offers.js';
import { labelCost } from './score.js';
import { Entry, type Support } from './support.js';
import type { Surface } from './surface.js';
import type { Tiles } from './tiles.js';

/** Surfaces `a[k]` and `b[k]` touch, and it costs `mingling[k]` to tell their points apart where they lie over each other. */
export class Contacts {
  a: Int32Array;
  b: Int32Array;
  mingling: Float32Array;
  size = 0;
  /** Room for `contract` to sort them in. */
  spare: Contacts | undefined = undefined;

  constructor(room: Int) {
    this.a = new Int32Array(room);
    this.b = new Int32Array(room);
    this.mingling = new Float32Array(room);
  }

  /** For so many more. */
  makeRoom(more: Int): void {
    if (this.size + more <= this.a.length) return;
    const room = 2 * (this.size + more);
    this.a = grown(this.a, room);
    this.b = grown(this.b, room);
    this.mingling = grown(this.mingling, room);
  }

  add(a: number, b: number, mingling: number): void {
    this.makeRoom(1);
    this.a[this.size] = a;
    this.b[this.size] = b;
    this.mingling[this.size++] = mingling;
  }
}

/** Leaves the contacts between the surfaces that now own these, each once. Its loops have no branch, which could not be predicted. */
export function contract(contacts: Contacts, owners: Int32Array): void {
  const { a, b, mingling, size } = contacts;
  // By the lesser surface plus 1, which is 0 for a contact that is void.
  const ends = new Int32Array(owners.length + 1);
  for (let k = 0; k < size; k++) {
    const [p, q] = [owners[a[k]], owners[b[k]]];
    const lesser = Math.min(p, q) | -Number(p === q);
    a[k] = lesser;
    b[k] = Math.max(p, q);
    ends[lesser + 1]++;
  }
  const first = ends[0];
  for (let j = 0; j < owners.length; j++) ends[j + 1] += ends[j];
  if (!contacts.spare || contacts.spare.a.length < size) contacts.spare = new Contacts(size);
  const { a: low, b: high, mingling: cost } = contacts.spare;
  for (let k = 0; k < size; k++) {
    const put = --ends[a[k] + 1];
    low[put] = a[k];
    high[put] = b[k];
    cost[put] = mingling[k];
  }
  // For each greater surface, its last contact. That is with this lesser one if it lies at `from` or beyond.
  const last = ends.fill(-1);
  let kept = 0;
  for (let k = first, from = 0, before = -1; k < size; k++) {
    const [p, q] = [low[k], high[k]];
    const known = last[q];
    from = p === before ? from : kept;
    before = p;
    const isNew = Number(known < from);
    const put = known + isNew * (kept - known);
    a[kept] = p;
    b[kept] = q;
    mingling[kept] = 0;
    mingling[put] += cost[k];
    last[q] = put;
    kept += isNew;
  }
  contacts.size = kept;
}

/** 1 where two entries' points lie over each other, and 0 where they lie side by side. */
function overlap(values: Float32Array, a: number, b: number, dim: Dim): number {
  let square = 0;
  for (let k = Entry.Mean; k < Entry.Mean + dim; k++)
    square += (values[a + k] - values[b + k]) ** 2;
  return Math.max(
    0,
    1 - square / (3 * (values[a + Entry.Variance] + values[b + Entry.Variance]) + 1e-30),
  );
}

/** Adds the contacts of a newborn surface with the `count` offers that its tile has heard. */
function addHeard(
  contacts: Contacts,
  own: number,
  { heard, surface }: Offers,
  count: Int,
  isNewborn: Uint8Array,
): void {
  contacts.makeRoom(count);
  const { a, b } = contacts;
  let { size } = contacts;
  for (let k = 0; k < count; k++) {
    const other = surface[heard[k]];
    a[size] = own;
    b[size] = other;
    // Of two newborn ones, the first adds their contact.
    size += Number(own < other) | (1 - isNewborn[other]);
  }
  contacts.size = size;
}

export function findContacts(tiles: Tiles, support: Support): Contacts {
  const { dim } = tiles;
  const { head, next, surface, values, words, surfaces } = support;
  const contacts = new Contacts(4 * support.size);
  // A surface that has been tried next door shares a tile with all that it touches. A newborn one has not been.
  const isNewborn = Uint8Array.from(surfaces, ({ age }) => Number(age < 2));
  const offers = new Offers(
    tiles,
    support,
    Int32Array.from(surfaces, (_, j) => j),
  );
  for (let tile = 0; tile < tiles.count; tile++) {
    let heard = -1;
    for (let entry = head[tile]; entry >= 0; entry = next[entry]) {
      const count = values[entry * words + Entry.Count];
      if (count < 1) continue;
      for (let other = next[entry]; other >= 0; other = next[other]) {
        const others = values[other * words + Entry.Count];
        if (others < 1) continue;
        const shared = overlap(values, entry * words, other * words, dim);
        contacts.add(surface[entry], surface[other], shared && shared * labelCost(count, others));
      }
      if (!isNewborn[surface[entry]] || !values[entry * words + Entry.Spreads]) continue;
      if (heard < 0) heard = offers.hear(tile);
      addHeard(contacts, surface[entry], offers, heard, isNewborn);
    }
  }
  contract(contacts, support.owners());
  return contacts;
}

/** For each surface, those that it touches. */
export function neighboursOf(surfaces: Surface[], { a, b, size }: Contacts): Surface[][] {
  const lists = surfaces.map((): Surface[] => []);
  for (let k = 0; k < size; k++) {
    lists[a[k]].push(surfaces[b[k]]);
    lists[b[k]].push(surfaces[a[k]]);
  }
  return lists;
}

/** The contacts of surfaces that lie mostly over each other. */
export function layersAmong(surfaces: Surface[], { a, b, mingling, size }: Contacts): Contacts {
  const layers = new Contacts(0);
  for (let k = 0; k < size; k++) {
    if (mingling[k] > labelCost(surfaces[a[k]].count, surfaces[b[k]].count) / 2)
      layers.add(a[k], b[k], mingling[k]);
  }
  return layers;
}
