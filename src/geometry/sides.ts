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

// A run of a rim's edges is a row of integrals along it: of 1, x, y, their products and the spacing, and then its whole step.
const LENGTH = 0,
  X = 1,
  Y = 2,
  XX = 3,
  XY = 4,
  YY = 5,
  SPACING = 6,
  DX = 7,
  DY = 8;
/** The integral of the squared distance from the run's best line. */
const MISFIT = 9;
const ROW = 10;

// A row, a cost of merging with the next run and two links for each vertex. They are kept from one rim to the next.
let [runs, costs, links] = [new Float64Array(0), new Float64Array(0), new Int32Array(0)];

function startRuns({ ring, spacing }: Rim): void {
  const count = spacing.length;
  if (costs.length < count)
    [runs, costs, links] = [
      new Float64Array(2 * count * ROW),
      new Float64Array(2 * count),
      new Int32Array(4 * count),
    ];
  const sums = runs;
  for (let i = 0, at = 0; i < count; i++, at += ROW) {
    const last = i + 1 < count ? i + 1 : 0;
    const dx = ring[2 * last] - ring[2 * i],
      dy = ring[2 * last + 1] - ring[2 * i + 1];
    const x = ring[2 * i] - ring[0] + dx / 2,
      y = ring[2 * i + 1] - ring[1] + dy / 2;
    const length = Math.sqrt(dx * dx + dy * dy);
    sums[at + LENGTH] = length;
    sums[at + X] = length * x;
    sums[at + Y] = length * y;
    sums[at + XX] = length * (x * x + (dx * dx) / 12);
    sums[at + XY] = length * (x * y + (dx * dy) / 12);
    sums[at + YY] = length * (y * y + (dy * dy) / 12);
    sums[at + SPACING] = (length * (spacing[i] + spacing[last])) / 2;
    sums[at + DX] = dx;
    sums[at + DY] = dy;
    sums[at + MISFIT] = 0;
    links[2 * i] = last;
    links[2 * last + 1] = i;
  }
}

/** Of the runs in rows `p` and `q` together. */
function misfit(sums: Float64Array, p: number, q: number): number {
  const length = sums[p + LENGTH] + sums[q + LENGTH],
    x = sums[p + X] + sums[q + X],
    y = sums[p + Y] + sums[q + Y];
  const a = sums[p + XX] + sums[q + XX] - (x * x) / length,
    b = sums[p + XY] + sums[q + XY] - (x * y) / length,
    c = sums[p + YY] + sums[q + YY] - (y * y) / length;
  return (a + c - Math.sqrt((a - c) * (a - c) + 4 * b * b)) / 2;
}

function price(run: number): void {
  const sums = runs,
    p = ROW * run,
    q = ROW * links[2 * run];
  const spacing = (sums[p + SPACING] + sums[q + SPACING]) / (sums[p + LENGTH] + sums[q + LENGTH]);
  // The two edges of a thin strip fit one line too, but run opposite ways.
  const opposed =
    sums[p + DX] * sums[q + DX] + sums[p + DY] * sums[q + DY] <
    -0.5 * sums[p + LENGTH] * sums[q + LENGTH];
  const added = misfit(sums, p, q) - sums[p + MISFIT] - sums[q + MISFIT];
  costs[run] = opposed ? Infinity : added / (spacing * spacing * spacing);
}

/** Merges the cheapest pair of runs, unless that would cost too much. */
function mergeCheapest(count: number, tolerance: number): boolean {
  const sums = runs,
    prices = costs;
  let best = -1;
  for (let i = 0, least = tolerance; i < count; i++) {
    if (!(prices[i] < least)) continue;
    least = prices[i];
    best = i;
  }
  if (best < 0) return false;
  const gone = links[2 * best];
  sums[ROW * best + MISFIT] = misfit(sums, ROW * best, ROW * gone);
  for (let k = 0; k < MISFIT; k++) sums[ROW * best + k] += sums[ROW * gone + k];
  prices[gone] = Infinity;
  links[2 * best] = links[2 * gone];
  links[2 * links[2 * gone] + 1] = best;
  links[2 * gone] = -1;
  price(best);
  price(links[2 * best + 1]);
  return true;
}

function sideOf({ ring, margin }: Rim, first: number): Side {
  const sums = runs,
    at = ROW * first;
  const length = sums[at + LENGTH],
    x = sums[at + X] / length,
    y = sums[at + Y] / length,
    spacing = sums[at + SPACING] / length;
  let angle =
    Math.atan2(
      2 * (sums[at + XY] - x * sums[at + Y]),
      sums[at + XX] - x * sums[at + X] - sums[at + YY] + y * sums[at + Y],
    ) / 2;
  if (Math.cos(angle) * sums[at + DX] + Math.sin(angle) * sums[at + DY] < 0) angle += Math.PI;
  const dx = Math.cos(angle),
    dy = Math.sin(angle),
    shift = margin * spacing;
  return {
    x: ring[0] + x + shift * dy,
    y: ring[1] + y - shift * dx,
    dx,
    dy,
    first,
    last: links[2 * first],
    length,
    spacing,
  };
}

/** `tolerance` is the most misfit that a merge may add, in cubed spacings. */
export function straightSides(rim: Rim, tolerance: number): Side[] {
  const count = rim.spacing.length;
  startRuns(rim);
  for (let i = 0; i < count; i++) price(i);
  let left = count;
  while (left > FEWEST_SIDES && mergeCheapest(count, tolerance)) left--;
  const sides: Side[] = [];
  for (let i = 0; i < count; i++) if (links[2 * i] >= 0) sides.push(sideOf(rim, i));
  return sides;
}
