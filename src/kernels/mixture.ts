// The robust method's E-step: a mixture of bounded planes with heavy-tailed noise, over clutter of varying density.
import type { Moments } from '../math/moments.js';
import type { Plane } from './kernels.js';

/** Square cells over a plane's first two tangents, counted from its origin. A line's grid has one row, centred on it. */
export interface Grid {
  left: number;
  bottom: number;
  cell: number;
  columns: number;
  rows: number;
}

/** Where a plane has points. Both tables are row-major, in points per unit volume. */
export interface Support extends Grid {
  /** The plane's own density on the plane itself; 0 where it has ended. */
  peak: Float32Array;
  /** The density of the clutter about it. */
  clutter: Float32Array;
  /** Cells whose `peak` is at least this are the plane's bulk. */
  bulk: number;
}

export interface MixturePlane extends Plane {
  /** An orthonormal basis of the plane. */
  tangents: number[][];
  /** The noise scale: at distance D the density is `peak / (1 + (D / scale)² / TAIL)³`. */
  scale: number;
  /** No further point is the plane's. */
  cut: number;
  /** How far the `profile` must run. With 0 it covers little more than the plane, and the pass is much quicker. */
  sides: number;
  /** From 0 to 1. The rest of its points count as clutter in the tallies, or false planes would clear each other's shoulders. */
  trust: number;
  support: Support;
  /** Where points are tallied for the next support. It reaches past `support`, so that the plane can grow. */
  grid: Grid;
}

export interface PlaneTally {
  /** Weighted for the M-step, or in a hard pass the plain moments of the points with this label. */
  moments: Moments;
  /** The responsibilities, summed. */
  mass: number;
  /** The log-likelihood that the points would lose without this plane. */
  loss: number;
  /** By cell of `grid`: points in the core that are this plane's or clutter. */
  core: Float32Array;
  /** By cell of `grid`: clutter on the shoulders. */
  shoulder: Float32Array;
  /**
   * A window histogram of the clutter and the plane's own points over its bulk: the negative side, then the positive.
   * Bin `b` ends at `scale * sqrt(2)^b`.
   */
  profile: Float32Array;
}

/**
 * - `soft`: shares each point by responsibility, and gives every tally.
 * - `survey`: gives each point to one plane or to clutter, and every tally but `profile` and `loss`.
 * - `hard`: gives each point to one plane, and only `moments` and `mass`.
 */
export type MixturePass = 'soft' | 'survey' | 'hard';

export interface Expectation {
  /** The likeliest plane, or -1 where clutter is likelier. */
  labels: Int32Array;
  tallies: PlaneTally[];
}

/** Student's degrees of freedom. With 5, the density is the cube of the paper's 1/D² kernel, softened at 0 by the noise. */
export const TAIL = 5;
/** In scales: where a plane's core ends and its shoulders begin, and where they end. */
export const CORE = 2.5;
export const SHOULDER = 7.5;
/** The kernel's integral across the core, in scales. */
export const KERNEL_WIDTH = 2.49;
/** Bins on each side of a plane. */
export const PROFILE_BINS = 32;
/** Tallies are whole multiples of 1 / TALLY_UNIT, since a GPU adds only integers atomically. */
export const TALLY_UNIT = 64;
/** A point that is less unexplained than this is tallied only for the planes that it is near. */
export const LEAST_VOTE = 0.1;
/** Keeps `loss` finite where a plane alone explains a point. */
export const LEAST_REST = 1e-4;

export function furthestTallied({ scale, sides }: MixturePlane, pass: MixturePass): number {
  return Math.max(SHOULDER * scale, pass === 'soft' ? sides : 0);
}

/** A ball round all that a soft pass looks at for a plane: three coordinates and the radius squared. Above 3D it is all space. */
export function ballOf(plane: MixturePlane): number[] {
  const { origin, tangents, grid, support } = plane;
  if (origin.length > 3) return [0, 0, 0, 1e37];
  const left = Math.min(grid.left, support.left);
  const bottom = Math.min(grid.bottom, support.bottom);
  const width =
    Math.max(grid.left + grid.columns * grid.cell, support.left + support.columns * support.cell) -
    left;
  const height =
    Math.max(grid.bottom + grid.rows * grid.cell, support.bottom + support.rows * support.cell) -
    bottom;
  const along = (k: number): number =>
    origin[k] +
    (left + width / 2) * tangents[0][k] +
    (tangents[1] ? (bottom + height / 2) * tangents[1][k] : 0);
  return [
    along(0),
    along(1),
    origin.length > 2 ? along(2) : 0,
    (width * width + height * height) / 4 + furthestTallied(plane, 'soft') ** 2,
  ];
}

export function tallyCount({ grid }: MixturePlane, pass: MixturePass): number {
  return pass === 'hard' ? 0 : 2 * (grid.columns * grid.rows + PROFILE_BINS);
}

/** Each plane's tables, as views of one array that holds them all in order. */
export function splitTallies(
  all: Float32Array,
  planes: readonly MixturePlane[],
  pass: MixturePass,
): Pick<PlaneTally, 'core' | 'shoulder' | 'profile'>[] {
  let at = 0;
  const next = (length: number): Float32Array =>
    all.subarray(at, (at += pass === 'hard' ? 0 : length));
  return planes.map(({ grid: { columns, rows } }) => ({
    core: next(columns * rows),
    shoulder: next(columns * rows),
    profile: next(2 * PROFILE_BINS),
  }));
}
