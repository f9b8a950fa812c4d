// What a tile and its neighbours say of the surfaces that they have.
import { Entry, type Support } from './support.js';
import type { Tiles } from './tiles.js';

export const enum Seen {
  Own,
  LogNoise,
  Freedom,
  /** The noise in the tile itself, or 0. */
  Here,
  Words,
}

/** What a tile tells its neighbours of a surface that spreads. */
const enum Offer {
  Share,
  LogNoise,
  Freedom,
  Words,
}

/** The offers that most tiles stay within. */
const FEW = 4;

export class Neighbourhood {
  /** The surfaces that were met. */
  readonly met: Int32Array;
  readonly seen: Float64Array;
  private readonly seenAt: Int32Array;
  private found = 0;
  /** Some ten neighbours read each tile's offers, so they are packed once. */
  private readonly offerStarts: Int32Array;
  private readonly offered: Int32Array;
  private readonly offers: Float64Array;
  /** The offers that the tile at hand gets, and by surface the one with the greatest share. Offer 0 has none. */
  private readonly heard: Int32Array;
  private readonly fullest: Int32Array;

  /** `names` gives the new index of each of the support's surfaces. */
  constructor(
    private readonly tiles: Tiles,
    private readonly support: Support,
    private readonly names: Int32Array,
    surfaces: number,
  ) {
    this.met = new Int32Array(surfaces + 1);
    this.seen = new Float64Array(surfaces * Seen.Words);
    this.seenAt = new Int32Array(surfaces).fill(-1);
    this.offerStarts = new Int32Array(tiles.count + 1).fill(1, 0, 1);
    this.offered = new Int32Array(support.size + 1);
    this.offers = new Float64Array((support.size + 1) * Offer.Words);
    this.heard = new Int32Array(support.size + FEW);
    this.fullest = new Int32Array(surfaces);
    for (let tile = 0; tile < tiles.count; tile++) this.packOffers(tile);
  }

  /** Returns how many surfaces were met. */
  visit(tile: number): number {
    const { head, next, surface, values, words } = this.support;
    const { met, seen, names, heard, offered, offers, fullest } = this;
    for (let k = 0; k < this.found; k++) {
      const at = met[k] * Seen.Words;
      seen[at + Seen.Own] = seen[at + Seen.LogNoise] = seen[at + Seen.Freedom] = 0;
      seen[at + Seen.Here] = 0;
      fullest[met[k]] = 0;
    }
    this.found = 0;
    for (let entry = head[tile]; entry >= 0; entry = next[entry]) {
      const j = names[surface[entry]];
      if (j < 0) continue;
      const at = this.meet(j, tile),
        from = entry * words;
      const freedom = values[from + Entry.Freedom];
      seen[at + Seen.LogNoise] += freedom * values[from + Entry.LogNoise];
      seen[at + Seen.Freedom] += freedom;
      seen[at + Seen.Own] += values[from + Entry.Count];
      if (freedom > 4) seen[at + Seen.Here] = Math.exp(values[from + Entry.LogNoise]);
    }
    for (let k = 0, count = this.hear(tile); k < count; k++) {
      const offer = heard[k];
      const j = offered[offer];
      const at = this.meet(j, tile),
        from = offer * Offer.Words;
      seen[at + Seen.LogNoise] += offers[from + Offer.LogNoise];
      seen[at + Seen.Freedom] += offers[from + Offer.Freedom];
      const best = fullest[j];
      fullest[j] =
        offers[from + Offer.Share] > offers[best * Offer.Words + Offer.Share] ? offer : best;
    }
    return this.found;
  }

  /** The greatest share that a surface which was met holds of a neighbour. */
  nearby(j: number): number {
    return this.offers[this.fullest[j] * Offer.Words + Offer.Share];
  }

  /** Returns where the surface's words start. It has no branch, which could not be predicted. */
  private meet(j: number, tile: number): number {
    this.met[this.found] = j;
    this.found += Number(this.seenAt[j] !== tile);
    this.seenAt[j] = tile;
    return j * Seen.Words;
  }

  /** Lists the offers of a tile's neighbours, and returns their number. */
  private hear(tile: number): number {
    const { neighbourStarts, neighbours } = this.tiles;
    const { offerStarts, heard } = this;
    let count = 0;
    for (let link = neighbourStarts[tile], last = neighbourStarts[tile + 1]; link < last; link++) {
      const first = offerStarts[neighbours[link]];
      const size = offerStarts[neighbours[link] + 1] - first;
      // So many are written whatever their number, which spares a branch.
      for (let k = 0; k < FEW; k++) heard[count + k] = first + k;
      for (let k = FEW; k < size; k++) heard[count + k] = first + k;
      count += size;
    }
    return count;
  }

  private packOffers(tile: number): void {
    const { head, next, surface, values, words } = this.support;
    const { names, offerStarts, offered, offers } = this;
    const points = this.tiles.sampleStarts[tile + 1] - this.tiles.sampleStarts[tile];
    let offer = offerStarts[tile];
    for (let entry = head[tile]; entry >= 0; entry = next[entry]) {
      const from = entry * words,
        to = offer * Offer.Words;
      if (values[from + Entry.Spreads] === 0 || names[surface[entry]] < 0) continue;
      offered[offer++] = names[surface[entry]];
      offers[to + Offer.Share] = values[from + Entry.Count] / points;
      offers[to + Offer.LogNoise] = values[from + Entry.Freedom] * values[from + Entry.LogNoise];
      offers[to + Offer.Freedom] = values[from + Entry.Freedom];
    }
    offerStarts[tile + 1] = offer;
  }
}
