// How far a plane's residuals are the surface's own shape and not noise.
import { dot } from '../../manifold/vector.js';
import type { Component } from './component.js';
import type { WorkingSet } from './working-set.js';

const CELL_POINTS = 8;
/** Competition with its neighbours gives even a true plane about this much. */
const BASELINE = 0.04;

/**
 * The share of the residuals' variance that neighbours have in common (the intraclass correlation over a grid),
 * less what chance gives. It is 0 for a flat surface under independent noise.
 */
export function warpOf(
  plane: Component,
  { positions, dim }: WorkingSet,
  members: readonly number[],
): number {
  const [across, up] = plane.tangents;
  const size = (plane.area * CELL_POINTS) / members.length;
  const cell = up ? Math.sqrt(size) : size;
  const offset = dot(plane.normal, plane.origin);
  const cells = new Map<number, { count: number; sum: number }>();
  let total = 0;
  let squares = 0;
  for (const member of members) {
    let r = -offset,
      u = 0,
      v = 0;
    for (let k = 0; k < dim; k++) {
      const x = positions[member * dim + k];
      r += plane.normal[k] * x;
      u += across[k] * (x - plane.origin[k]);
      v += up ? up[k] * (x - plane.origin[k]) : 0;
    }
    const key = (Math.floor(u / cell) << 14) ^ (Math.floor(v / cell) & 0x3fff);
    const entry = cells.get(key);
    if (entry) {
      entry.count++;
      entry.sum += r;
    } else {
      cells.set(key, { count: 1, sum: r });
    }
    total += r;
    squares += r * r;
  }
  const count = members.length;
  const groups = cells.size;
  if (groups < 4 || count < 2 * groups) return 0;
  let explained = 0;
  for (const entry of cells.values()) explained += (entry.sum * entry.sum) / entry.count;
  const between = (explained - (total * total) / count) / (groups - 1);
  const within = (squares - explained) / (count - groups);
  const perGroup = count / groups;
  const chance = 3 * Math.sqrt(2 / (count * (perGroup - 1)));
  // Residuals far below the scale are rounding, whatever their pattern.
  const variance = Math.max(within + (between - within) / perGroup, plane.scale ** 2);
  return Math.max(0, (between - within) / perGroup / variance - chance - BASELINE);
}
