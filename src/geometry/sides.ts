// Splits a ragged rim into straight sides, by merging neighbours while one line still fits them.
import type { Ring } from './ring.js';

/** A ring through the outermost points, with the surface on its left. */
export interface Rim {
  ring: Ring;
  /** The local spacing at each vertex. */
  spacing: number[];
  /** How far the surface reaches beyond the ring, in spacings. */
  margin: number;
  hole: boolean;
}

/** A run of a rim's edges, with integrals along it: of 1, x, y, their products, and the spacing. */
interface Run {
  first: number;
  length: number;
  x: number;
  y: number;
  xx: number;
  xy: number;
  yy: number;
  spacing: number;
  /** From its first vertex to its last. */
  dx: number;
  dy: number;
}

export interface Side {
  /** A point on the line, which is already moved out by the margin, and its unit direction. */
  x: number;
  y: number;
  dx: number;
  dy: number;
  /** The rim's vertices where it starts and ends. */
  first: number;
  last: number;
  length: number;
  spacing: number;
}

const FEWEST_SIDES = 4;

function edgeRun({ ring, spacing }: Rim, first: number): Run {
  const last = (first + 1) % spacing.length;
  const dx = ring[2 * last] - ring[2 * first],
    dy = ring[2 * last + 1] - ring[2 * first + 1];
  const x = ring[2 * first] - ring[0] + dx / 2,
    y = ring[2 * first + 1] - ring[1] + dy / 2;
  const length = Math.sqrt(dx * dx + dy * dy);
  return {
    first,
    length,
    x: length * x,
    y: length * y,
    xx: length * (x * x + (dx * dx) / 12),
    xy: length * (x * y + (dx * dy) / 12),
    yy: length * (y * y + (dy * dy) / 12),
    spacing: (length * (spacing[first] + spacing[last])) / 2,
    dx,
    dy,
  };
}

function joined(a: Run, b: Run): Run {
  return {
    first: a.first,
    length: a.length + b.length,
    x: a.x + b.x,
    y: a.y + b.y,
    xx: a.xx + b.xx,
    xy: a.xy + b.xy,
    yy: a.yy + b.yy,
    spacing: a.spacing + b.spacing,
    dx: a.dx + b.dx,
    dy: a.dy + b.dy,
  };
}

/** The integral of the squared distance from the run's best line. */
function misfit({ length, x, y, xx, xy, yy }: Run): number {
  const a = xx - (x * x) / length,
    b = xy - (x * y) / length,
    c = yy - (y * y) / length;
  return (a + c - Math.sqrt((a - c) * (a - c) + 4 * b * b)) / 2;
}

function mergeCost(a: Run, b: Run): number {
  const both = joined(a, b);
  // The two edges of a thin strip fit one line too, but run opposite ways.
  if (a.dx * b.dx + a.dy * b.dy < -0.5 * a.length * b.length) return Infinity;
  const spacing = both.spacing / both.length;
  return (misfit(both) - misfit(a) - misfit(b)) / (spacing * spacing * spacing);
}

/** `tolerance` is the most misfit that a merge may add, in cubed spacings. */
export function straightSides(rim: Rim, tolerance: number): Side[] {
  const runs = rim.spacing.map((_, i) => edgeRun(rim, i));
  const costAt = (i: number): number => mergeCost(runs[i], runs[(i + 1) % runs.length]);
  const costs = runs.map((_, i) => costAt(i));
  while (runs.length > FEWEST_SIDES) {
    let best = 0;
    for (let i = 1; i < costs.length; i++) if (costs[i] < costs[best]) best = i;
    if (!(costs[best] <= tolerance)) break;
    const gone = (best + 1) % runs.length;
    runs[best] = joined(runs[best], runs[gone]);
    for (let i = gone + 1; i < runs.length; i++) {
      runs[i - 1] = runs[i];
      costs[i - 1] = costs[i];
    }
    runs.pop();
    costs.pop();
    if (gone === 0) best--;
    const before = (best || runs.length) - 1;
    costs[best] = costAt(best);
    costs[before] = costAt(before);
  }
  return runs.map((run, i) => {
    const x = run.x / run.length,
      y = run.y / run.length;
    let angle = Math.atan2(2 * (run.xy - x * run.y), run.xx - x * run.x - run.yy + y * run.y) / 2;
    if (Math.cos(angle) * run.dx + Math.sin(angle) * run.dy < 0) angle += Math.PI;
    const dx = Math.cos(angle),
      dy = Math.sin(angle),
      shift = (rim.margin * run.spacing) / run.length;
    return {
      x: rim.ring[0] + x + shift * dy,
      y: rim.ring[1] + y - shift * dx,
      dx,
      dy,
      first: run.first,
      last: runs[(i + 1) % runs.length].first,
      length: run.length,
      spacing: run.spacing / run.length,
    };
  });
}
