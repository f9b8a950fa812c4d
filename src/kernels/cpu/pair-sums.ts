// One pair's sums over the tile that was entered: the work of shaders/expect-pairs.wgsl.
import { MOST_DIM } from '../../manifold/vector.js';
import {
  FREEDOM,
  headWords,
  PairWord,
  pairWords,
  PROFILE_BINS,
  PROFILE_BINS_PER_SCALE,
  SAG_AT,
  SIDEBAND,
  SURE,
  Sum,
  sumWords,
  type MixtureTable,
} from '../mixture.js';
import { TILE_ROW, tileMixture } from './tile-mixture.js';
import { workspace } from './workspace.js';

export const pairSums = workspace(() => {
  const { tile, points, totals, likeliest, distances, reached, densities, measure } = tileMixture;
  const [ROW, DEGREES, NEAR, CERTAIN] = [TILE_ROW, FREEDOM, SIDEBAND, SURE];
  /** Of the points that the pair reaches. */
  const weights = new Float64Array(ROW);
  /** The inverse of the mixture's density at each point, and the pair's share of that. */
  const parts = new Float64Array(ROW);
  const owned = new Float64Array(ROW);
  const local = new Float64Array(MOST_DIM);
  const moments = new Float64Array(sumWords(MOST_DIM));

  /** The common case, with every sum in a register. */
  function sumMoments3(
    pairs: Float32Array,
    at: number,
    count: number,
    sums: Float32Array,
    put: number,
  ): void {
    const sign = pairs[at] < 0 ? -1 : 1;
    const shrink = 1 / (1 + Math.abs(pairs[at]));
    const ny = pairs[at + 1] * shrink,
      nz = pairs[at + 2] * shrink,
      offset = pairs[at + 3];
    // prettier-ignore
    let total = 0, sd = 0, su = 0, sv = 0, dd = 0, ud = 0, uu = 0, vd = 0, vu = 0, vv = 0;
    for (let n = 0; n < count; n++) {
      const i = reached[n],
        w = weights[n],
        d = distances[i];
      const along = d - offset + sign * points[i];
      const u = points[ROW + i] - ny * along,
        v = points[2 * ROW + i] - nz * along;
      const wd = w * d,
        wu = w * u,
        wv = w * v;
      total += w;
      sd += wd;
      su += wu;
      sv += wv;
      dd += wd * d;
      ud += wu * d;
      uu += wu * u;
      vd += wv * d;
      vu += wv * u;
      vv += wv * v;
    }
    sums[put] = total;
    sums[put + 1] = sd;
    sums[put + 2] = su;
    sums[put + 3] = sv;
    sums[put + 4] = dd;
    sums[put + 5] = ud;
    sums[put + 6] = uu;
    sums[put + 7] = vd;
    sums[put + 8] = vu;
    sums[put + 9] = vv;
  }

  /** In the frame of `tangentBasis`, which a reflection reaches. */
  function sumMoments(pairs: Float32Array, pair: number, count: number, sums: Float32Array): void {
    const { dim } = tile;
    const at = pair * pairWords(dim);
    const put = pair * sumWords(dim) + Sum.Moments;
    if (dim === 3) return sumMoments3(pairs, at, count, sums, put);
    const sign = pairs[at] < 0 ? -1 : 1;
    const shrink = 1 / (1 + Math.abs(pairs[at]));
    const words = ((dim + 1) * (dim + 2)) >> 1;
    moments.fill(0, 0, words);
    for (let n = 0; n < count; n++) {
      if (weights[n] === 0) continue;
      const i = reached[n];
      const along = (distances[i] - pairs[at + dim] + sign * points[i]) * shrink;
      local[0] = distances[i];
      for (let k = 1; k < dim; k++) local[k] = points[k * ROW + i] - pairs[at + k] * along;
      moments[0] += weights[n];
      for (let axis = 0, next = 1 + dim; axis < dim; axis++) {
        const weighted = weights[n] * local[axis];
        moments[1 + axis] += weighted;
        for (let k = 0; k <= axis; k++) moments[next++] += weighted * local[k];
      }
    }
    for (let k = 0; k < words; k++) sums[put + k] = moments[k];
  }

  function sumSags(pairs: Float32Array, pair: number, count: number, sums: Float32Array): void {
    const { dim } = tile;
    const at = pair * pairWords(dim);
    const sign = pairs[at] < 0 ? -1 : 1;
    const shrink = 1 / (1 + Math.abs(pairs[at]));
    const ny = pairs[at + 1] * shrink,
      nz = dim > 2 ? pairs[at + 2] * shrink : 0,
      offset = pairs[at + dim];
    let uu = 0,
      uv = 0,
      vv = 0;
    for (let n = 0; n < count; n++) {
      const i = reached[n];
      const along = distances[i] - offset + sign * points[i];
      const u = points[ROW + i] - ny * along,
        v = points[2 * ROW + i] - nz * along;
      const wd = weights[n] * distances[i];
      uu += wd * u * u;
      uv += wd * u * v;
      vv += wd * v * v;
    }
    const put = pair * sumWords(dim) + SAG_AT;
    sums[put] = uu;
    sums[put + 1] = uv;
    sums[put + 2] = vv;
  }

  /** The responsibilities of the points that the pair reaches. Returns the log of the product of what they leave. */
  function shareOut(pair: number, count: number, inverse: number, sums: Float32Array): number {
    const { clutter } = tile;
    let share = 0,
      won = 0,
      covered = 0,
      product = 1,
      log = 0;
    for (let n = 0; n < count; n++) {
      const i = reached[n];
      const z = distances[i] * inverse;
      const own = densities[n] * parts[i],
        stray = clutter * parts[i];
      const rest = 1 - own > stray ? 1 - own : stray;
      const spread = DEGREES + z * z;
      // One division serves both quotients, and the lesser of two numbers needs no branch.
      const shared = own / (rest * spread);
      const sure = (CERTAIN * own + 1 - Math.abs(CERTAIN * own - 1)) / 2;
      weights[n] = shared * rest * (DEGREES + 1) * sure;
      owned[i] = 1 - rest;
      share += own;
      won += +(likeliest[i] === pair);
      covered += shared * spread * (rest - stray);
      // Products spare most of the logarithms.
      product *= rest;
      if (product > 1e-200) continue;
      log += Math.log(product);
      product = 1;
    }
    const at = pair * sumWords(tile.dim);
    sums[at + Sum.Share] = share;
    sums[at + Sum.Won] = won;
    sums[at + Sum.Covered] = covered;
    return log + Math.log(product);
  }

  function tallySoft(table: MixtureTable, pair: number, sums: Float32Array): void {
    const { dim, size, clutter } = tile;
    const { pairs } = table;
    const tail = pair * pairWords(dim) + headWords(dim);
    const inverse = pairs[tail + PairWord.InverseScale];
    const asClutter = pairs[tail + PairWord.AsClutter];
    const count = tile.reaches;
    // Without the pair, its weight goes to all the others or else to the clutter.
    const toOthers =
      shareOut(pair, count, inverse, sums) - size * Math.log(1 - pairs[tail + PairWord.Weight]);
    let below = 0,
      above = 0,
      product = 1,
      toClutter = 0;
    for (let i = 0; i < size; i++) {
      const z = distances[i] * inverse;
      below += +(Math.abs(z + 1.5 * NEAR) < NEAR / 2) * parts[i];
      above += +(Math.abs(z - 1.5 * NEAR) < NEAR / 2) * parts[i];
      product *= 1 - owned[i] + asClutter * parts[i];
      owned[i] = 0;
      if (product > 1e-200 && product < 1e200) continue;
      toClutter += Math.log(product);
      product = 1;
    }
    const at = pair * sumWords(dim);
    sums[at + Sum.Gain] = -Math.max(toClutter + Math.log(product), toOthers);
    sums[at + Sum.Below] = clutter * below;
    sums[at + Sum.Above] = clutter * above;
    if (count > 0) sumMoments(pairs, pair, count, sums);
  }

  /** The soft sums of all the tile's pairs. */
  function soft(table: MixtureTable, sums: Float32Array, profiles: Uint32Array): void {
    if (tile.endPair === tile.firstPair) return;
    for (let i = 0; i < tile.size; i++) parts[i] = 1 / totals[i];
    for (let pair = tile.endPair - 1; pair >= tile.firstPair; pair--) {
      if (pair < tile.endPair - 1) measure(table, pair);
      tallySoft(table, pair, sums);
      if (profiles.length > 0) addProfile(table.pairs, pair, profiles);
    }
  }

  function addProfile(pairs: Float32Array, pair: number, profiles: Uint32Array): void {
    const tail = pair * pairWords(tile.dim) + headWords(tile.dim);
    const first = (pairs[tail + PairWord.Plane] | 0) * PROFILE_BINS;
    const scale = pairs[tail + PairWord.InverseScale] * PROFILE_BINS_PER_SCALE;
    const bins = PROFILE_BINS;
    for (let i = 0; i < tile.size; i++) {
      if (likeliest[i] !== pair) continue;
      const bin = distances[i] * scale + bins / 2;
      if (bin >= 0 && bin < bins) profiles[first + (bin | 0)]++;
    }
  }

  /** The hard sums, in which each point counts for its `copies`. */
  function hard(table: MixtureTable, sums: Float32Array, copies: Int32Array, most: number): void {
    const { dim, first, size } = tile;
    for (let pair = tile.firstPair; pair < tile.endPair; pair++) {
      let count = 0;
      for (let i = 0; i < size; i++) {
        reached[count] = i;
        count += +(likeliest[i] === pair);
      }
      let won = 0;
      const at = pair * pairWords(dim);
      for (let n = 0; n < count; n++) {
        const i = reached[n];
        const weight = copies[first + i + 1] - copies[first + i];
        weights[n] = weight <= most ? weight : 0;
        won += +(weight <= most);
      }
      sums[pair * sumWords(dim) + Sum.Won] = won;
      if (won === 0) continue;
      const { pairs } = table;
      for (let n = 0, offset = pairs[at + dim]; n < count; n++) distances[reached[n]] = offset;
      for (let k = 0; k < dim; k++) {
        const along = pairs[at + k];
        for (let n = 0; n < count; n++)
          distances[reached[n]] += along * points[k * ROW + reached[n]];
      }
      sumMoments(pairs, pair, count, sums);
      sumSags(pairs, pair, count, sums);
    }
  }

  return { soft, hard };
});
