import {
  CORE, furthestTallied, LEAST_REST, LEAST_VOTE, PROFILE_BINS, SHOULDER, splitTallies, TAIL, TALLY_UNIT, tallyCount,
  type Expectation, type Grid, type MixturePass, type MixturePlane,
} from '../mixture.js';
import type { CpuCloud } from './cloud.js';
import { MomentSums } from './moments.js';

/** The square of the last profile bin's end, in scales. */
const PROFILE_END = 2 ** (PROFILE_BINS - 1);

function cellAt(grid: Grid, u: number, v: number): number {
  const column = (u - grid.left) / grid.cell;
  const row = (v - grid.bottom) / grid.cell;
  return column >= 0 && column < grid.columns && row >= 0 && row < grid.rows ? (row | 0) * grid.columns + (column | 0) : -1;
}

/** Objects of one shape keep the property reads in the loop over points fast. */
function uniformShape({ normal, origin, tangents, scale, cut, sides, trust, support, grid }: MixturePlane): MixturePlane {
  const { left, bottom, cell, columns, rows, peak, clutter, bulk } = support;
  return { normal, origin, tangents, scale, cut, sides, trust, grid, support: { left, bottom, cell, columns, rows, peak, clutter, bulk } };
}

function rounded(share: number): number {
  return ((share * TALLY_UNIT + 0.5) | 0) / TALLY_UNIT;
}

/** For each plane, one of its axes and then the origin's coordinate on it. */
function packAxis(planes: readonly MixturePlane[], dim: number, pick: (plane: MixturePlane) => number[] | undefined): Float64Array {
  const packed = new Float64Array(planes.length * (dim + 1));
  planes.forEach((plane, j) => pick(plane)?.forEach((value, k) => {
    packed[j * (dim + 1) + k] = value;
    packed[j * (dim + 1) + dim] += value * plane.origin[k];
  }));
  return packed;
}

function coordinate(axes: Float64Array, plane: number, positions: Float64Array, at: number, dim: number): number {
  const base = plane * (dim + 1);
  let sum = axes[base] * positions[at] + axes[base + 1] * positions[at + 1] - axes[base + dim];
  if (dim === 3) return sum + axes[base + 2] * positions[at + 2];
  for (let k = 2; k < dim; k++) sum += axes[base + k] * positions[at + k];
  return sum;
}

export function expect({ positions, dim, count }: CpuCloud, given: readonly MixturePlane[], pass: MixturePass): Expectation {
  const planes = given.map(uniformShape);
  const total = planes.length;
  const normals = packAxis(planes, dim, (plane) => plane.normal);
  const across = packAxis(planes, dim, (plane) => plane.tangents[0]);
  const up = packAxis(planes, dim, (plane) => plane.tangents[1]);
  const cuts = Float64Array.from(planes, (plane) => plane.cut);
  const reaches = Float64Array.from(planes, (plane) => furthestTallied(plane, pass));
  const sums = new MomentSums(planes, dim);
  const masses = new Float64Array(total);
  const losses = new Float64Array(total);
  const tables = splitTallies(new Float32Array(planes.reduce((sum, plane) => sum + tallyCount(plane, pass), 0)), planes, pass);
  const labels = new Int32Array(count).fill(-1);
  const residuals = new Float64Array(total);
  const densities = new Float64Array(total);
  const near = new Int32Array(total);

  for (let i = 0, at = 0; i < count; i++, at += dim) {
    if (Number.isNaN(positions[at])) continue;
    let nearCount = 0;
    for (let j = 0; j < total; j++) {
      const r = coordinate(normals, j, positions, at, dim);
      residuals[j] = r;
      near[nearCount] = j;
      nearCount += +(Math.abs(r) <= cuts[j]);
    }

    let sum = 0;
    let trusted = 0;
    let best = 0;
    let label = -1;
    let clutter = 0;
    for (let n = 0; n < nearCount; n++) {
      const j = near[n];
      const { support, scale, trust } = planes[j];
      const cell = cellAt(support, coordinate(across, j, positions, at, dim), coordinate(up, j, positions, at, dim));
      if (cell < 0) continue;
      const base = 1 / (1 + (residuals[j] * residuals[j]) / (TAIL * scale * scale));
      const density = support.peak[cell] * base * base * base;
      densities[j] = density;
      sum += density;
      trusted += trust * density;
      if (density > best) {
        best = density;
        label = j;
        clutter = support.clutter[cell];
      }
    }
    if (best > clutter) labels[i] = label;

    if (pass === 'hard') {
      if (best > clutter) {
        sums.add(label, positions, at, 1);
        masses[label]++;
      }
      continue;
    }

    const unexplained = sum > 0 ? 1 - trusted / (sum + clutter) : 1;
    if (unexplained >= LEAST_VOTE) {
      nearCount = 0;
      for (let j = 0; j < total; j++) {
        near[nearCount] = j;
        nearCount += +(Math.abs(residuals[j]) <= reaches[j]);
      }
    }
    for (let n = 0; n < nearCount; n++) {
      const j = near[n];
      const r = residuals[j];
      const distance = Math.abs(r);
      const plane = planes[j];
      const square = (r * r) / (plane.scale * plane.scale);
      const tallied = square <= SHOULDER * SHOULDER;
      const profiled = pass === 'soft' && distance < plane.sides && square < PROFILE_END;
      const share = densities[j] > 0 ? densities[j] / (sum + clutter) : 0;
      if (share > 0) {
        densities[j] = 0;
        sums.add(j, positions, at, (share * (TAIL + 1)) / (TAIL + square));
        masses[j] += share;
        losses[j] -= Math.log(Math.max(1 - share, LEAST_REST));
      }
      const u = coordinate(across, j, positions, at, dim);
      const v = coordinate(up, j, positions, at, dim);
      const vote = rounded(plane.trust * share + unexplained);
      const cell = tallied ? cellAt(plane.grid, u, v) : -1;
      if (cell >= 0 && square <= CORE * CORE) tables[j].core[cell] += vote;
      else if (cell >= 0) tables[j].shoulder[cell] += rounded(unexplained - (1 - plane.trust) * share);
      const home = profiled ? cellAt(plane.support, u, v) : -1;
      if (home >= 0 && plane.support.peak[home] >= plane.support.bulk) {
        tables[j].profile[(r > 0 ? PROFILE_BINS : 0) + 32 - Math.clz32(square)] += vote;
      }
    }
  }
  return { labels, tallies: sums.moments().map((moments, j) => ({ moments, mass: masses[j], loss: losses[j], ...tables[j] })) };
}
