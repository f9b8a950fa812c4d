// What a tile and its neighbours say of the surfaces that they have.
import { Offers } from './offers.js';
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

export class Neighbourhood {
  /** The surfaces that were met. */
  readonly met: Int32Array;
  readonly seen: Float64Array;
  private readonly seenAt: Int32Array;
  private found = 0;
  private readonly offers: Offers;
  private readonly told: Float64Array;
  /** By surface, the offer with the greatest share that the tile at hand gets. Offer 0 has none. */
  private readonly fullest: Int32Array;

  /** `names` gives the new index of each of the support's surfaces. */
  constructor(
    tiles: Tiles,
    private readonly support: Support,
    private readonly names: Int32Array,
    surfaces: number,
  ) {
    this.met = new Int32Array(surfaces + 1);
    this.seen = new Float64Array(surfaces * Seen.Words);
    this.seenAt = new Int32Array(surfaces).fill(-1);
    this.fullest = new Int32Array(surfaces);
    const { starts, entry } = (this.offers = new Offers(tiles, support, names));
    const told = (this.told = new Float64Array(starts[tiles.count] * Offer.Words));
    const { values, words } = support;
    for (let tile = 0; tile < tiles.count; tile++) {
      const points = tiles.sampleStarts[tile + 1] - tiles.sampleStarts[tile];
      for (let offer = starts[tile]; offer < starts[tile + 1]; offer++) {
        const [from, to] = [entry[offer] * words, offer * Offer.Words];
        told[to + Offer.Share] = values[from + Entry.Count] / points;
        told[to + Offer.LogNoise] = values[from + Entry.Freedom] * values[from + Entry.LogNoise];
        told[to + Offer.Freedom] = values[from + Entry.Freedom];
      }
    }
  }

  /** Returns how many surfaces were met. */
  visit(tile: number): number {
    const { head, next, surface, values, words } = this.support;
    const { met, seen, names, told, fullest } = this;
    const { heard, surface: offered } = this.offers;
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
    for (let k = 0, count = this.offers.hear(tile); k < count; k++) {
      const offer = heard[k];
      const j = offered[offer];
      const at = this.meet(j, tile),
        from = offer * Offer.Words;
      seen[at + Seen.LogNoise] += told[from + Offer.LogNoise];
      seen[at + Seen.Freedom] += told[from + Offer.Freedom];
      const best = fullest[j];
      fullest[j] = told[from + Offer.Share] > told[best * Offer.Words + Offer.Share] ? offer : best;
    }
    return this.found;
  }

  /** The greatest share that a surface which was met holds of a neighbour. */
  nearby(j: number): number {
    return this.told[this.fullest[j] * Offer.Words + Offer.Share];
  }

  /** Returns where the surface's words start. It has no branch, which could not be predicted. */
  private meet(j: number, tile: number): number {
    this.met[this.found] = j;
    this.found += Number(this.seenAt[j] !== tile);
    this.seenAt[j] = tile;
    return j * Seen.Words;
  }
}
