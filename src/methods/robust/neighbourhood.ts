// What a tile and its neighbours say of the surfaces that they have.
import { Entry, type Support } from './support.js';
import type { Tiles } from './tiles.js';

export const enum Seen {
  Own,
  /** The greatest share that it holds of a neighbour. */
  Nearby,
  LogNoise,
  Freedom,
  /** The log of the noise in the tile itself. */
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

  /** `names` gives the new index of each of the support's surfaces. */
  constructor(
    private readonly tiles: Tiles,
    private readonly support: Support,
    private readonly names: Int32Array,
    surfaces: number,
  ) {
    this.met = new Int32Array(surfaces);
    this.seen = new Float64Array(surfaces * Seen.Words);
    this.seenAt = new Int32Array(surfaces).fill(-1);
    this.offerStarts = new Int32Array(tiles.count + 1);
    this.offered = new Int32Array(support.size);
    this.offers = new Float64Array(support.size * Offer.Words);
    for (let tile = 0; tile < tiles.count; tile++) this.packOffers(tile);
  }

  /** Returns how many surfaces were met. */
  visit(tile: number): number {
    const { neighbourStarts, neighbours } = this.tiles;
    const { head, next, surface, values, words } = this.support;
    const { seen, names, offerStarts, offered, offers } = this;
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
      if (freedom > 4) seen[at + Seen.Here] = values[from + Entry.LogNoise];
    }
    for (let link = neighbourStarts[tile], last = neighbourStarts[tile + 1]; link < last; link++) {
      const other = neighbours[link];
      for (let offer = offerStarts[other], end = offerStarts[other + 1]; offer < end; offer++) {
        const at = this.meet(offered[offer], tile),
          from = offer * Offer.Words;
        seen[at + Seen.LogNoise] += offers[from + Offer.LogNoise];
        seen[at + Seen.Freedom] += offers[from + Offer.Freedom];
        const share = offers[from + Offer.Share];
        if (share > seen[at + Seen.Nearby]) seen[at + Seen.Nearby] = share;
      }
    }
    return this.found;
  }

  /** Returns where the surface's words start. */
  private meet(j: number, tile: number): number {
    const at = j * Seen.Words;
    if (this.seenAt[j] === tile) return at;
    const { seen } = this;
    this.seenAt[j] = tile;
    this.met[this.found++] = j;
    seen[at + Seen.Own] = seen[at + Seen.Nearby] = 0;
    seen[at + Seen.LogNoise] = seen[at + Seen.Freedom] = 0;
    seen[at + Seen.Here] = -Infinity;
    return at;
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
