import {
  ballOf,
  CORE,
  furthestTallied,
  LEAST_REST,
  LEAST_VOTE,
  PROFILE_BINS,
  SHOULDER,
  splitTallies,
  TAIL,
  TALLY_UNIT,
  tallyCount,
  type Expectation,
  type Grid,
  type MixturePass,
  type MixturePlane,
  type PlaneTally,
} from '../mixture.js';
import type { CpuCloud } from './cloud.js';
import { MomentSums } from './moments.js';

/** The square of the last profile bin's end, in scales. */
const PROFILE_END = 2 ** (PROFILE_BINS - 1);
/** Neighbours in a scan or a sorted sample are near the same few planes, so the others are ruled out for a run of them at once. */
const RUN = 64;

function cellAt(grid: Grid, u: number, v: number): number {
  const column = (u - grid.left) / grid.cell;
  const row = (v - grid.bottom) / grid.cell;
  return column >= 0 && column < grid.columns && row >= 0 && row < grid.rows
    ? (row | 0) * grid.columns + (column | 0)
    : -1;
}

function rounded(share: number): number {
  return ((share * TALLY_UNIT + 0.5) | 0) / TALLY_UNIT;
}

/** For each plane, one of its axes and then the origin's coordinate on it. */
function packAxis(
  planes: readonly MixturePlane[],
  dim: number,
  pick: (plane: MixturePlane) => number[] | undefined,
): Float64Array {
  const packed = new Float64Array(planes.length * (dim + 1));
  planes.forEach((plane, j) =>
    pick(plane)?.forEach((value, k) => {
      packed[j * (dim + 1) + k] = value;
      packed[j * (dim + 1) + dim] += value * plane.origin[k];
    }),
  );
  return packed;
}

function coordinate(
  axes: Float64Array,
  plane: number,
  positions: Float64Array,
  at: number,
  dim: number,
): number {
  const base = plane * (dim + 1);
  let sum = axes[base] * positions[at] + axes[base + 1] * positions[at + 1] - axes[base + dim];
  if (dim === 3) return sum + axes[base + 2] * positions[at + 2];
  for (let k = 2; k < dim; k++) sum += axes[base + k] * positions[at + k];
  return sum;
}

/** A plane and its tallies. Objects of one shape keep the reads in the loop over points fast. */
class Entry {
  readonly scale: number;
  readonly cut: number;
  readonly trust: number;
  readonly grid: Grid;
  readonly support: Grid;
  readonly peak: Float32Array;
  readonly clutter: Float32Array;
  readonly bulk: number;
  readonly ball: number[];
  mass = 0;
  loss = 0;

  constructor(
    plane: MixturePlane,
    readonly tables: Pick<PlaneTally, 'core' | 'shoulder' | 'profile'>,
  ) {
    const gridOf = ({ left, bottom, cell, columns, rows }: Grid): Grid => ({
      left,
      bottom,
      cell,
      columns,
      rows,
    });
    this.scale = plane.scale;
    this.cut = plane.cut;
    this.trust = plane.trust;
    this.grid = gridOf(plane.grid);
    this.support = gridOf(plane.support);
    this.peak = plane.support.peak;
    this.clutter = plane.support.clutter;
    this.bulk = plane.support.bulk;
    this.ball = ballOf(plane);
  }

  /** `own` is the share of the point that is the plane's, and `rest` the share that is clutter to it. */
  tally(u: number, v: number, square: number, own: number, rest: number): void {
    const cell = square <= SHOULDER * SHOULDER ? cellAt(this.grid, u, v) : -1;
    if (cell >= 0 && square <= CORE * CORE) this.tables.core[cell] += rounded(own + rest);
    else if (cell >= 0) this.tables.shoulder[cell] += rounded(rest);
  }
}

class Pass {
  readonly entries: Entry[];
  readonly sums: MomentSums;
  private readonly positions: Float64Array;
  private readonly dim: number;
  private readonly normals: Float64Array;
  private readonly across: Float64Array;
  private readonly up: Float64Array;
  private readonly reaches: Float64Array;
  /** The planes that the current run of points may be near. */
  private readonly possible: Int32Array;
  private possibleCount = 0;
  /** The planes that the current point is near, with its distance from each and each one's density there. */
  private readonly near: Int32Array;
  private readonly residuals: Float64Array;
  private readonly densities: Float64Array;

  constructor(
    { positions, dim }: CpuCloud,
    planes: readonly MixturePlane[],
    private readonly pass: MixturePass,
  ) {
    const tables = splitTallies(
      new Float32Array(planes.reduce((sum, plane) => sum + tallyCount(plane, pass), 0)),
      planes,
      pass,
    );
    this.entries = planes.map((plane, j) => new Entry(plane, tables[j]));
    this.sums = new MomentSums(planes, dim);
    this.positions = positions;
    this.dim = dim;
    this.normals = packAxis(planes, dim, (plane) => plane.normal);
    this.across = packAxis(planes, dim, (plane) => plane.tangents[0]);
    this.up = packAxis(planes, dim, (plane) => plane.tangents[1]);
    this.reaches = new Float64Array(
      planes.map((plane) => (pass === 'hard' ? plane.cut : furthestTallied(plane, pass))),
    );
    this.possible = new Int32Array(planes.length);
    this.near = new Int32Array(planes.length);
    this.residuals = new Float64Array(planes.length);
    this.densities = new Float64Array(planes.length);
  }

  /** Keeps the planes that reach the box round the points from `first` to `end`. */
  enterRun(first: number, end: number): void {
    const { positions, dim, normals, entries } = this;
    const low = [Infinity, Infinity, dim > 2 ? Infinity : 0];
    const high = [-Infinity, -Infinity, dim > 2 ? -Infinity : 0];
    for (let k = 0; k < dim && dim <= 3; k++) {
      for (let at = first * dim + k; at < end * dim; at += dim) {
        if (positions[at] < low[k]) low[k] = positions[at];
        if (positions[at] > high[k]) high[k] = positions[at];
      }
    }
    this.possibleCount = 0;
    for (let j = 0; j < entries.length; j++) {
      const { ball } = entries[j];
      let least = -normals[j * (dim + 1) + dim];
      let most = least;
      let square = 0;
      for (let k = 0; k < dim && dim <= 3; k++) {
        const component = normals[j * (dim + 1) + k];
        least += component * (component > 0 ? low[k] : high[k]);
        most += component * (component > 0 ? high[k] : low[k]);
        square += Math.max(0, low[k] - ball[k], ball[k] - high[k]) ** 2;
      }
      if (dim > 3 || (least <= this.reaches[j] && most >= -this.reaches[j] && square <= ball[3]))
        this.possible[this.possibleCount++] = j;
    }
  }

  /** Weighs and tallies the point at `positions[at]`, and returns its label. */
  visit(at: number): number {
    const {
      positions,
      dim,
      normals,
      across,
      up,
      reaches,
      possible,
      near,
      residuals,
      densities,
      entries,
    } = this;
    let count = 0;
    for (let p = 0, end = this.possibleCount; p < end; p++) {
      const j = possible[p];
      const r = coordinate(normals, j, positions, at, dim);
      near[count] = j;
      residuals[count] = r;
      count += +(Math.abs(r) <= reaches[j]);
    }

    let sum = 0,
      trusted = 0,
      best = 0,
      clutter = 0,
      winner = -1;
    for (let n = 0; n < count; n++) {
      const j = near[n];
      const entry = entries[j];
      densities[n] = 0;
      if (Math.abs(residuals[n]) > entry.cut) continue;
      const cell = cellAt(
        entry.support,
        coordinate(across, j, positions, at, dim),
        coordinate(up, j, positions, at, dim),
      );
      if (cell < 0) continue;
      const base = 1 / (1 + (residuals[n] / entry.scale) ** 2 / TAIL);
      const density = (densities[n] = entry.peak[cell] * base * base * base);
      sum += density;
      trusted += entry.trust * density;
      if (density > best) {
        best = density;
        clutter = entry.clutter[cell];
        winner = n;
      }
    }
    if (!(best > clutter)) winner = -1;

    if (this.pass === 'soft') {
      const unexplained = sum > 0 ? 1 - trusted / (sum + clutter) : 1;
      for (let n = 0; n < count; n++) {
        if (unexplained < LEAST_VOTE && Math.abs(residuals[n]) > entries[near[n]].cut) continue;
        this.share(n, at, densities[n] > 0 ? densities[n] / (sum + clutter) : 0, unexplained);
      }
    } else if (this.pass === 'survey') {
      if (winner >= 0) this.share(winner, at, 1, 0);
      else for (let n = 0; n < count; n++) this.share(n, at, 0, 1);
    } else if (winner >= 0) {
      this.sums.add(near[winner], positions, at, 1);
      entries[near[winner]].mass++;
    }
    return winner < 0 ? -1 : near[winner];
  }

  private share(n: number, at: number, own: number, unexplained: number): void {
    const { positions, dim } = this;
    const j = this.near[n];
    const entry = this.entries[j];
    const square = (this.residuals[n] / entry.scale) ** 2;
    if (own > 0) {
      this.sums.add(j, positions, at, (own * (TAIL + 1)) / (TAIL + square));
      entry.mass += own;
    }
    const u = coordinate(this.across, j, positions, at, dim);
    const v = coordinate(this.up, j, positions, at, dim);
    const rest = Math.max(0, unexplained - (1 - entry.trust) * own);
    entry.tally(u, v, square, own, rest);
    if (this.pass !== 'soft') return;
    if (own > 0) entry.loss -= Math.log(Math.max(1 - own, LEAST_REST));
    const cell = square < PROFILE_END ? cellAt(entry.support, u, v) : -1;
    if (cell >= 0 && entry.peak[cell] >= entry.bulk) {
      entry.tables.profile[(this.residuals[n] > 0 ? PROFILE_BINS : 0) + 32 - Math.clz32(square)] +=
        rounded(own + rest);
    }
  }
}

export function expect(
  cloud: CpuCloud,
  planes: readonly MixturePlane[],
  kind: MixturePass,
): Expectation {
  const pass = new Pass(cloud, planes, kind);
  const labels = new Int32Array(cloud.count);
  for (let first = 0; first < cloud.count; first += RUN) {
    const end = Math.min(cloud.count, first + RUN);
    pass.enterRun(first, end);
    for (let i = first; i < end; i++) labels[i] = pass.visit(i * cloud.dim);
  }
  const moments = pass.sums.moments();
  return {
    labels,
    tallies: pass.entries.map(({ mass, loss, tables }, j) => ({
      moments: moments[j],
      mass,
      loss,
      ...tables,
    })),
  };
}
