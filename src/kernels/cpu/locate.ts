import { CUT, FREEDOM, headWords, PairWord, pairWords, TileWord, tileWords } from '../mixture.js';
import { PREFIX_SHIFT, tilesByPrefix, type TileMap } from '../tile-map.js';
import type { CpuCloud } from './cloud.js';
import { PairChoice } from './sides.js';
import { encode, INDEX_MASK } from './sort.js';

/** The last tile that starts at or before a key. */
function tileOf(firstKeys: Uint32Array, firstTiles: Int32Array, key: number): number {
  let tile = firstTiles[key >>> PREFIX_SHIFT];
  for (let size = firstTiles[(key >>> PREFIX_SHIFT) + 1] - tile + 1; size > 1; size -= size >> 1)
    tile += (size >> 1) & -Number(firstKeys[tile + (size >> 1)] <= key);
  return tile;
}

export function locate(cloud: CpuCloud, { curve, firstKeys, table }: TileMap): Int32Array {
  const { positions, dim, count } = cloud;
  const { tiles, pairs, cut } = table;
  const [head, tileStride, pairStride] = [headWords(dim), tileWords(dim), pairWords(dim)];
  const [keys, words] = [new Int32Array(count), new Int32Array(count)];
  const labels = new Int32Array(count).fill(-1);
  const firstTiles = tilesByPrefix(firstKeys);
  const choice = new PairChoice(pairs, dim);
  const valid = encode(cloud, curve, keys, words);
  for (let n = 0; n < valid; n++) {
    const i = words[n] & INDEX_MASK;
    const tile = tileOf(firstKeys, firstTiles, keys[n] >>> 0) * tileStride;
    const first = tiles[tile + head + TileWord.FirstPair] | 0;
    const end = tiles[tile + head + TileWord.EndPair] | 0;
    choice.start(tiles[tile + dim]);
    for (let pair = first, at = first * pairStride; pair < end; pair++, at += pairStride) {
      let distance = pairs[at + dim];
      for (let k = 0; k < dim; k++)
        distance += pairs[at + k] * (positions[i * dim + k] - tiles[tile + k]);
      const z = distance * pairs[at + head + PairWord.InverseScale];
      if (Math.abs(z) > CUT || Math.abs(distance) > cut) continue;
      const base = 1 + (z * z) / FREEDOM;
      choice.offer(pair, pairs[at + head + PairWord.Peak] / (base * base * base), distance);
    }
    const pair = choice.chosen(first);
    if (pair >= 0) labels[i] = pairs[pair * pairStride + head + PairWord.Plane];
  }
  return labels;
}
