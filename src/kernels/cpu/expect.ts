import {
  CUT,
  FREEDOM,
  headWords,
  MOST_TILE_POINTS,
  PairWord,
  pairWords,
  PROFILE_BINS,
  PROFILE_BINS_PER_SCALE,
  SAG_AT,
  SIDE_ODDS,
  SIDEBAND,
  SURE,
  Sum,
  sumWords,
  TileWord,
  tileWords,
  type Expectation,
  type MixtureTable,
} from '../mixture.js';
import { PairChoice } from './sides.js';
import type { CpuSortedCloud } from './sort.js';
import type { CpuTiledCloud } from './tiles.js';

/** The E-step's work in one tile at a time. */
class TileMixture {
  /** The tile's points, less its pivot. */
  private readonly points: Float64Array;
  /** The mixture's density at each point, and once the tile is entered its inverse. */
  private readonly totals = new Float64Array(MOST_TILE_POINTS);
  private readonly greatest = new Float64Array(MOST_TILE_POINTS);
  private readonly weights = new Float64Array(MOST_TILE_POINTS);
  private readonly local: Float64Array;
  private readonly moments: Float64Array;
  /** A row for each of the tile's pairs. */
  private distances = new Float64Array(4 * MOST_TILE_POINTS);
  private densities = new Float64Array(4 * MOST_TILE_POINTS);
  private clutter = 0.5;
  first = 0;
  size = 0;
  firstPair = 0;
  endPair = 0;

  constructor(private readonly dim: number) {
    this.points = new Float64Array(MOST_TILE_POINTS * dim);
    this.local = new Float64Array(dim);
    this.moments = new Float64Array(sumWords(dim));
  }

  /** Evaluates every pair at every point of a tile, and gives each point its likeliest pair. */
  enter({ positions, pairOf }: CpuTiledCloud, table: MixtureTable, tile: number): void {
    const { dim, points, totals, greatest } = this;
    const { tiles } = table;
    const at = tile * tileWords(dim);
    const tail = at + headWords(dim);
    const first = tiles[tail + TileWord.FirstPoint] | 0;
    const size = (tiles[tail + TileWord.EndPoint] | 0) - first;
    const clutter = tiles[at + dim];
    this.first = first;
    this.size = size;
    this.clutter = clutter;
    this.firstPair = tiles[tail + TileWord.FirstPair] | 0;
    this.endPair = tiles[tail + TileWord.EndPair] | 0;
    for (let i = 0; i < size; i++) {
      totals[i] = clutter;
      greatest[i] = clutter;
      pairOf[first + i] = -1;
    }
    const room = size * (this.endPair - this.firstPair);
    if (room === 0) return;
    if (room > this.distances.length) {
      this.distances = new Float64Array(2 * room);
      this.densities = new Float64Array(2 * room);
    }
    for (let k = 0; k < dim; k++) {
      const pivot = tiles[at + k];
      for (let i = 0; i < size; i++) points[i * dim + k] = positions[(first + i) * dim + k] - pivot;
    }
    for (let pair = this.firstPair; pair < this.endPair; pair++) this.evaluate(table, pair, pairOf);
    for (let i = 0; i < size; i++) totals[i] = 1 / totals[i];
  }

  private evaluate({ pairs, cut }: MixtureTable, pair: number, pairOf: Int32Array): void {
    const { dim, points, totals, greatest, distances, densities, first, size } = this;
    const at = pair * pairWords(dim);
    const peak = pairs[at + headWords(dim) + PairWord.Peak];
    const inverse = pairs[at + headWords(dim) + PairWord.InverseScale];
    const reach = Math.min(cut, CUT / inverse);
    const stiffness = (inverse * inverse) / FREEDOM;
    const nx = pairs[at],
      ny = pairs[at + 1],
      nz = pairs[at + 2],
      offset = pairs[at + dim];
    const row = (pair - this.firstPair) * size;
    for (let i = 0, from = 0; i < size; i++, from += dim) {
      let distance = offset + nx * points[from] + ny * points[from + 1];
      if (dim === 3) distance += nz * points[from + 2];
      else for (let k = 2; k < dim; k++) distance += pairs[at + k] * points[from + k];
      distances[row + i] = distance;
      densities[row + i] = 0;
      if (!(Math.abs(distance) <= reach)) continue;
      const base = 1 + stiffness * distance * distance;
      const density = peak / (base * base * base);
      densities[row + i] = density;
      totals[i] += density;
      if (density <= greatest[i]) continue;
      greatest[i] = density;
      pairOf[first + i] = pair;
    }
  }

  /** Gives the points near an edge to the pair on whose side they lie. */
  takeSides(choice: PairChoice, pairOf: Int32Array): void {
    const { distances, densities, totals, greatest, first, size, firstPair, endPair } = this;
    for (let i = 0; i < size && endPair > firstPair + 1; i++) {
      // Most points have no second pair that is likely enough.
      if (greatest[i] * totals[i] * (1 + 1 / SIDE_ODDS) >= 1) continue;
      choice.start(this.clutter);
      for (let pair = firstPair, at = i; pair < endPair; pair++, at += size)
        choice.offer(pair, densities[at], distances[at]);
      pairOf[first + i] = choice.chosen(firstPair);
    }
  }

  tallySoft(
    { pairs }: MixtureTable,
    pair: number,
    pairOf: Int32Array,
    { sums, profiles }: Expectation,
  ): void {
    const { dim, totals, weights, distances, densities, first, size, clutter } = this;
    const tail = pair * pairWords(dim) + headWords(dim);
    const inverse = pairs[tail + PairWord.InverseScale];
    const asClutter = pairs[tail + PairWord.AsClutter];
    const profile = profiles.length ? (pairs[tail + PairWord.Plane] | 0) * PROFILE_BINS : -1;
    const row = (pair - this.firstPair) * size;
    let share = 0,
      won = 0,
      below = 0,
      above = 0,
      covered = 0;
    // Without the pair, its weight goes to the clutter or else to all the others. Products spare most of the logarithms.
    let toClutter = 1,
      toOthers = 1,
      logClutter = 0,
      logOthers = 0;
    for (let i = 0; i < size; i++) {
      const z = distances[row + i] * inverse;
      const square = z * z;
      const part = totals[i];
      const own = densities[row + i] * part;
      const stray = clutter * part;
      if (toOthers < 1e-200 || toClutter > 1e200) {
        logClutter += Math.log(toClutter);
        logOthers += Math.log(toOthers);
        toClutter = 1;
        toOthers = 1;
      }
      if (square > SIDEBAND * SIDEBAND && square < 4 * SIDEBAND * SIDEBAND) {
        if (z < 0) below += stray;
        else above += stray;
      }
      if (own === 0) {
        weights[i] = 0;
        toClutter *= 1 + asClutter * part;
        continue;
      }
      const rest = 1 - own > stray ? 1 - own : stray;
      // One division serves both quotients.
      const shared = own / (rest * (FREEDOM + square));
      share += own;
      weights[i] = shared * rest * (FREEDOM + 1) * (SURE * own < 1 ? SURE * own : 1);
      covered += shared * (FREEDOM + square) * (rest - stray);
      toClutter *= rest + asClutter * part;
      toOthers *= rest;
      if (pairOf[first + i] !== pair) continue;
      won++;
      if (profile < 0) continue;
      const bin = Math.floor(z * PROFILE_BINS_PER_SCALE + PROFILE_BINS / 2);
      if (bin >= 0 && bin < PROFILE_BINS) profiles[profile + bin]++;
    }
    const at = pair * sumWords(dim);
    sums[at + Sum.Share] = share;
    sums[at + Sum.Won] = won;
    sums[at + Sum.Gain] = -Math.max(
      logClutter + Math.log(toClutter),
      logOthers + Math.log(toOthers) - size * Math.log(1 - pairs[tail + PairWord.Weight]),
    );
    sums[at + Sum.Covered] = covered;
    sums[at + Sum.Below] = below;
    sums[at + Sum.Above] = above;
    if (share > 0) this.sumMoments(pairs, pair, sums, false);
  }

  tallyHard(
    { pairs }: MixtureTable,
    pair: number,
    pairOf: Int32Array,
    copies: Int32Array,
    mostCopies: number,
    sums: Float32Array,
  ): void {
    const { weights, first, size } = this;
    let won = 0;
    for (let i = 0; i < size; i++) {
      const count = copies[first + i + 1] - copies[first + i];
      weights[i] = pairOf[first + i] === pair && count <= mostCopies ? count : 0;
      if (weights[i] > 0) won++;
    }
    sums[pair * sumWords(this.dim) + Sum.Won] = won;
    if (won > 0) this.sumMoments(pairs, pair, sums, true);
  }

  /** In the frame of `tangentBasis`, which a reflection reaches. */
  private sumMoments(
    pairs: Float32Array,
    pair: number,
    sums: Float32Array,
    withSag: boolean,
  ): void {
    const { dim, points, weights, distances, size, local, moments } = this;
    const at = pair * pairWords(dim);
    const put = pair * sumWords(dim);
    const row = (pair - this.firstPair) * size;
    const sign = pairs[at] < 0 ? -1 : 1;
    const shrink = 1 / (1 + Math.abs(pairs[at]));
    const offset = pairs[at + dim];
    if (dim === 3) {
      const ny = pairs[at + 1] * shrink,
        nz = pairs[at + 2] * shrink;
      let total = 0,
        sd = 0,
        su = 0,
        sv = 0,
        dd = 0,
        ud = 0,
        uu = 0,
        vd = 0,
        vu = 0,
        vv = 0,
        duu = 0,
        duv = 0,
        dvv = 0;
      for (let i = 0; i < size; i++) {
        const w = weights[i];
        if (w === 0) continue;
        const d = distances[row + i];
        const along = d - offset + sign * points[3 * i];
        const u = points[3 * i + 1] - ny * along,
          v = points[3 * i + 2] - nz * along;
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
        if (!withSag) continue;
        duu += wd * u * u;
        duv += wd * u * v;
        dvv += wd * v * v;
      }
      const m = put + Sum.Moments;
      sums[m] = total;
      sums[m + 1] = sd;
      sums[m + 2] = su;
      sums[m + 3] = sv;
      sums[m + 4] = dd;
      sums[m + 5] = ud;
      sums[m + 6] = uu;
      sums[m + 7] = vd;
      sums[m + 8] = vu;
      sums[m + 9] = vv;
      if (!withSag) return;
      sums[put + SAG_AT] = duu;
      sums[put + SAG_AT + 1] = duv;
      sums[put + SAG_AT + 2] = dvv;
      return;
    }
    moments.fill(0);
    for (let i = 0; i < size; i++) {
      if (weights[i] === 0) continue;
      local[0] = distances[row + i];
      const along = (local[0] - offset + sign * points[i * dim]) * shrink;
      for (let k = 1; k < dim; k++) local[k] = points[i * dim + k] - pairs[at + k] * along;
      moments[Sum.Moments] += weights[i];
      for (let axis = 0, next = Sum.Moments + 1 + dim; axis < dim; axis++) {
        const weighted = weights[i] * local[axis];
        moments[Sum.Moments + 1 + axis] += weighted;
        for (let k = 0; k <= axis; k++) moments[next++] += weighted * local[k];
      }
      if (!withSag) continue;
      const [d, u, v] = [weights[i] * local[0], local[1], dim > 2 ? local[2] : 0];
      moments[SAG_AT] += d * u * u;
      moments[SAG_AT + 1] += d * u * v;
      moments[SAG_AT + 2] += d * v * v;
    }
    for (let k = withSag ? SAG_AT : Sum.Moments; k < moments.length; k++)
      sums[put + k] = moments[k];
  }
}

const mixtures: TileMixture[] = [];
const mixtureFor = (dim: number): TileMixture => (mixtures[dim] ??= new TileMixture(dim));
const sumsFor = ({ pairs }: MixtureTable, dim: number): Float32Array =>
  new Float32Array((pairs.length / pairWords(dim)) * sumWords(dim));

export function expect(cloud: CpuTiledCloud, table: MixtureTable, profiled: number): Expectation {
  const mixture = mixtureFor(cloud.dim);
  const expectation = {
    sums: sumsFor(table, cloud.dim),
    profiles: new Uint32Array(profiled * PROFILE_BINS),
  };
  for (let tile = 0; tile + 1 < cloud.starts.length; tile++) {
    mixture.enter(cloud, table, tile);
    for (let pair = mixture.firstPair; pair < mixture.endPair; pair++)
      mixture.tallySoft(table, pair, cloud.pairOf, expectation);
  }
  return expectation;
}

function unsort(
  { order, copies, total }: CpuSortedCloud,
  pairOf: Int32Array,
  pairs: Float32Array,
  dim: number,
  mostCopies: number,
): Int32Array {
  const labels = new Int32Array(total).fill(-1);
  const [words, planeAt] = [pairWords(dim), headWords(dim) + PairWord.Plane];
  for (let i = 0; i < pairOf.length; i++) {
    if (pairOf[i] < 0 || copies[i + 1] - copies[i] > mostCopies) continue;
    const plane = pairs[pairOf[i] * words + planeAt];
    for (let copy = copies[i]; copy < copies[i + 1]; copy++) labels[order[copy]] = plane;
  }
  return labels;
}

export function label(
  sorted: CpuSortedCloud,
  cloud: CpuTiledCloud,
  table: MixtureTable,
  mostCopies: number,
): { sums: Float32Array; labels: Int32Array } {
  const mixture = mixtureFor(cloud.dim);
  const sums = sumsFor(table, cloud.dim);
  const choice = new PairChoice(table.pairs, cloud.dim);
  for (let tile = 0; tile + 1 < cloud.starts.length; tile++) {
    mixture.enter(cloud, table, tile);
    mixture.takeSides(choice, cloud.pairOf);
    for (let pair = mixture.firstPair; pair < mixture.endPair; pair++)
      mixture.tallyHard(table, pair, cloud.pairOf, sorted.copies, mostCopies, sums);
  }
  return { sums, labels: unsort(sorted, cloud.pairOf, table.pairs, cloud.dim, mostCopies) };
}
