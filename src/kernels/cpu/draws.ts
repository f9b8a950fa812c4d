// Where a climber starts: the work of shaders/search-draws.wgsl.
import { MOST_DIM } from '../../manifold/vector.js';
import { hash, LANES, MOST_SAMPLE, REACH, SETTLED } from '../search.js';
import { cellSample } from './cell-sample.js';
import { workspace } from './workspace.js';

export const draws = workspace(() => {
  const { points, cell, plane, chooseWindow } = cellSample;
  const { normal } = plane;
  const ROW = MOST_SAMPLE;
  const state = new Int32Array(1);
  const bestNormal = new Float64Array(MOST_DIM);
  const basis = new Float64Array(MOST_DIM * MOST_DIM);

  function below(limit: number): number {
    state[0] = hash(state[0] + 1);
    return ((state[0] >>> 16) * limit) >>> 16;
  }

  /** Windows come in octaves, so each climber has its own phase. */
  function seed(word: number): void {
    state[0] = hash(word);
    plane.reach = REACH * cell.spread * Math.exp(Math.LN2 * (below(1024) / 1024 - 0.5));
  }

  function randomNormal(): void {
    for (let k = 0; k < cell.dim; k++) normal[k] = below(1024) - 511.5;
  }

  function through3(a: number, b: number, c: number): void {
    const x = points[a],
      y = points[ROW + a],
      z = points[2 * ROW + a];
    const ux = points[b] - x,
      uy = points[ROW + b] - y,
      uz = points[2 * ROW + b] - z;
    const vx = points[c] - x,
      vy = points[ROW + c] - y,
      vz = points[2 * ROW + c] - z;
    const nx = uy * vz - uz * vy,
      ny = uz * vx - ux * vz,
      nz = ux * vy - uy * vx;
    const square = nx * nx + ny * ny + nz * nz;
    // Points in line, or one point drawn twice, give no normal.
    const isSound = square > 1e-9 * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz);
    const scale = isSound ? 1 / Math.sqrt(square) : 0;
    normal[0] = nx * scale;
    normal[1] = ny * scale;
    normal[2] = isSound ? nz * scale : 1;
    plane.offset = normal[0] * x + normal[1] * y + normal[2] * z;
  }

  /** Gram-Schmidt on the sample's edges, and last on a random vector, which leaves the normal. */
  function throughSample(first: number, span: number): void {
    const { dim } = cell;
    const anchor = first + below(span);
    for (let row = 0; row < dim; row++) {
      if (row === dim - 1) randomNormal();
      else {
        const other = first + below(span);
        for (let k = 0; k < dim; k++)
          normal[k] = points[k * ROW + other] - points[k * ROW + anchor];
      }
      for (let done = 0; done < row; done++) {
        let along = 0;
        for (let k = 0; k < dim; k++) along += normal[k] * basis[done * dim + k];
        for (let k = 0; k < dim; k++) normal[k] -= along * basis[done * dim + k];
      }
      let square = 1e-36;
      for (let k = 0; k < dim; k++) square += normal[k] * normal[k];
      const scale = 1 / Math.sqrt(square);
      for (let k = 0; k < dim; k++) {
        normal[k] *= scale;
        basis[row * dim + k] = normal[k];
      }
    }
    plane.offset = 0;
    for (let k = 0; k < dim; k++) plane.offset += normal[k] * points[k * ROW + anchor];
  }

  /** Takes the best of some planes through `dim` points. Every other one is drawn from points that are close on the curve. */
  function draw(turns: number): void {
    const { dim, size } = cell;
    const base = state[0];
    const enough = SETTLED * size;
    let best = -1;
    let bestOffset = 0;
    for (let lane = 0; lane < LANES && best < enough; lane++) {
      state[0] = hash(base + lane);
      for (let turn = 0; turn < turns && best < enough; turn++) {
        const span = (lane + turn) & 1 ? Math.min(size, Math.max(4 * dim, size >> 2)) : size;
        const first = below(size - span + 1);
        if (dim === 3) through3(first + below(span), first + below(span), first + below(span));
        else throughSample(first, span);
        const score = chooseWindow(best > 0 ? best : 0);
        if (!(score > best)) continue;
        best = score;
        bestOffset = plane.offset;
        for (let k = 0; k < dim; k++) bestNormal[k] = normal[k];
      }
    }
    for (let k = 0; k < dim; k++) normal[k] = bestNormal[k];
    plane.offset = bestOffset;
  }

  return { below, seed, randomNormal, draw };
});
