import type { Curve } from './curve.js';
import type { MixtureTable } from './mixture.js';

/** A mixture for points that were not sorted: tile t has the keys from `firstKeys[t]` on. */
export interface TileMap {
  curve: Curve;
  firstKeys: Uint32Array;
  table: MixtureTable;
}

/** A key's high bits are its prefix, which spares most of the search for its tile. */
export const PREFIX_SHIFT = 18;

/** The tile of each prefix's least key, and then the last tile. */
export function tilesByPrefix(firstKeys: Uint32Array): Int32Array {
  const tiles = new Int32Array(2 ** (32 - PREFIX_SHIFT) + 1);
  const step = 1 << PREFIX_SHIFT;
  for (let prefix = 0, tile = 0; prefix < tiles.length; prefix++) {
    while (tile + 1 < firstKeys.length && firstKeys[tile + 1] <= prefix * step) tile++;
    tiles[prefix] = tile;
  }
  return tiles;
}
