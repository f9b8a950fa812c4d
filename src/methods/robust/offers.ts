// A surface that spreads in a tile is offered to that tile's neighbours. Some ten read each tile's offers, so they are packed once.
import { Entry, type Support } from './support.js';
import type { Tiles } from './tiles.js';

/** The offers that most tiles stay within. */
const FEW = 4;

export class Offers {
  /** Tile t makes the offers from `starts[t]` to `starts[t + 1]`. Offer 0 is nobody's. */
  readonly starts: Int32Array;
  /** Of each: its surface, and its entry in the support. */
  readonly surface: Int32Array;
  readonly entry: Int32Array;
  /** Those that the last `hear` listed. */
  readonly heard: Int32Array;

  /** `names` gives the index by which each of the support's surfaces is offered, or -1. */
  constructor(
    private readonly tiles: Tiles,
    { head, next, surface, values, words, size }: Support,
    names: Int32Array,
  ) {
    const starts = (this.starts = new Int32Array(tiles.count + 1).fill(1, 0, 1));
    const offered = (this.surface = new Int32Array(size + 2));
    const entries = (this.entry = new Int32Array(size + 2));
    this.heard = new Int32Array(size + FEW);
    for (let tile = 0, offer = 1; tile < tiles.count; tile++) {
      for (let entry = head[tile]; entry >= 0; entry = next[entry]) {
        const name = names[surface[entry]];
        offered[offer] = name;
        entries[offer] = entry;
        offer += Number(values[entry * words + Entry.Spreads] > 0) & Number(name >= 0);
      }
      starts[tile + 1] = offer;
    }
  }

  /** Lists the offers of a tile's neighbours, and returns their number. */
  hear(tile: number): number {
    const { neighbourStarts, neighbours } = this.tiles;
    const { starts, heard } = this;
    let count = 0;
    for (let link = neighbourStarts[tile], last = neighbourStarts[tile + 1]; link < last; link++) {
      const first = starts[neighbours[link]];
      const size = starts[neighbours[link] + 1] - first;
      // So many are written whatever their number, which spares a branch.
      for (let k = 0; k < FEW; k++) heard[count + k] = first + k;
      for (let k = FEW; k < size; k++) heard[count + k] = first + k;
      count += size;
    }
    return count;
  }
}
