import { headWords, PairWord, pairWords } from '../mixture.js';
import { PREFIX_SHIFT, tilesByPrefix, type TileMap } from '../tile-map.js';
import type { Packed } from './cloud.js';
import { encode, INDEX_MASK } from './keys.js';
import { PairChoice } from './sides.js';

/** The last tile that starts at or before a key. */
function tileOf(firstKeys: Uint32Array, firstTiles: Int32Array, key: number): number {
  let tile = firstTiles[key >>> PREFIX_SHIFT];
  for (let size = firstTiles[(key >>> PREFIX_SHIFT) + 1] - tile + 1; size > 1; size -= size >> 1)
    tile += (size >> 1) & -Number(firstKeys[tile + (size >> 1)] <= key);
  return tile;
}

export function locate(cloud: Packed, { curve, firstKeys, table }: TileMap): Int32Array {
  const { positions, dim, count } = cloud;
  const [stride, planeAt] = [pairWords(dim), headWords(dim) + PairWord.Plane];
  const [keys, words] = [new Int32Array(count), new Int32Array(count)];
  const labels = new Int32Array(count).fill(-1);
  const firstTiles = tilesByPrefix(firstKeys);
  const choice = new PairChoice(table, dim);
  const valid = encode(cloud, curve, keys, words);
  for (let n = 0; n < valid; n++) {
    const i = words[n] & INDEX_MASK;
    const pair = choice.choose(positions, i, tileOf(firstKeys, firstTiles, keys[n] >>> 0));
    if (pair >= 0) labels[i] = table.pairs[pair * stride + planeAt];
  }
  return labels;
}
