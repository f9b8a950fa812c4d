// Packs the pairs for the kernels.
import {
  headWords,
  MOST_TILE_POINTS,
  PairWord,
  pairWords,
  PEAK,
  TileWord,
  tileWords,
  type MixtureTable,
} from '../../kernels/mixture.js';
import type { Pairs } from './pairs.js';
import type { Tiles } from './tiles.js';

/** The kernels' tiles. Row r has the points from `starts[r]` to `starts[r + 1]`, all of tile `tileOf[r]`. */
export interface Rows {
  starts: Uint32Array;
  tileOf: Int32Array;
}

/** A row for each tile, or several where it has more points than a kernel takes. */
export function rowsOf(tileStarts: Uint32Array): Rows {
  const starts: number[] = [];
  const tileOf: number[] = [];
  for (let tile = 0; tile + 1 < tileStarts.length; tile++) {
    for (let at = tileStarts[tile]; at < tileStarts[tile + 1]; at += MOST_TILE_POINTS) {
      starts.push(at);
      tileOf.push(tile);
    }
  }
  starts.push(tileStarts[tileStarts.length - 1]);
  return { starts: new Uint32Array(starts), tileOf: new Int32Array(tileOf) };
}

/** `boosts` scales each pair's density. */
export function packTable(
  { dim, pivots }: Tiles,
  pairs: Pairs,
  { starts, tileOf }: Rows,
  cut: number,
  boosts?: Float32Array,
): MixtureTable {
  const [head, tileStride, pairStride] = [headWords(dim), tileWords(dim), pairWords(dim)];
  let pairCount = 0;
  for (let row = 0; row < tileOf.length; row++)
    pairCount += pairs.starts[tileOf[row] + 1] - pairs.starts[tileOf[row]];
  const tileTable = new Float32Array(tileOf.length * tileStride);
  const pairTable = new Float32Array(pairCount * pairStride);
  for (let row = 0, put = 0; row < tileOf.length; row++) {
    const tile = tileOf[row];
    const tileAt = row * tileStride;
    const inverseWidth = 1 / pairs.width[tile];
    let clutter = 1;
    tileTable[tileAt + head + TileWord.FirstPair] = put;
    for (let pair = pairs.starts[tile]; pair < pairs.starts[tile + 1]; pair++, put++) {
      const { normal, origin } = pairs.listed[pairs.surface[pair]];
      const at = put * pairStride;
      const weight = pairs.weight[pair];
      let distance = 0;
      for (let k = 0; k < dim; k++) {
        pairTable[at + k] = normal[k];
        distance += normal[k] * (pivots[tile * dim + k] - origin[k]);
      }
      pairTable[at + dim] = distance;
      pairTable[at + head + PairWord.Peak] =
        (PEAK * weight * (boosts ? boosts[pair] : 1)) / pairs.scale[pair];
      pairTable[at + head + PairWord.InverseScale] = 1 / pairs.scale[pair];
      pairTable[at + head + PairWord.Tile] = row;
      pairTable[at + head + PairWord.Plane] = pairs.surface[pair];
      pairTable[at + head + PairWord.Weight] = weight;
      pairTable[at + head + PairWord.AsClutter] = weight * inverseWidth;
      clutter -= weight;
    }
    for (let k = 0; k < dim; k++) tileTable[tileAt + k] = pivots[tile * dim + k];
    tileTable[tileAt + dim] = clutter * inverseWidth;
    tileTable[tileAt + head + TileWord.EndPair] = put;
    tileTable[tileAt + head + TileWord.FirstPoint] = starts[row];
    tileTable[tileAt + head + TileWord.EndPoint] = starts[row + 1];
  }
  return { tiles: tileTable, pairs: pairTable, cut };
}
