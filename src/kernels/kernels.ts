// The one interface between the algorithms and the hardware. `webgpu/` and `cpu/` implement it.
// Coordinates here are normalised: centred and scaled in f64 by the caller.
import type { Moments } from '../math/moments.js';
import type { Backend, PaperOptions } from '../types.js';
import type { Box, Bulk } from './bulk.js';
import type { Cloud, PointWriter } from './cloud.js';
import type { Curve, SortedCloud } from './curve.js';
import type { Expectation, MixtureTable, TilePick, TiledCloud } from './mixture.js';
import type { SearchBatch } from './search.js';
import type { Tally, TallyLayout } from './tally.js';
import type { TileMap } from './tile-map.js';

export type { Cloud, PointWriter };

/** A hyperplane through `origin`. Moments are summed about `origin`, so it should lie among the plane's points. */
export interface Plane {
  normal: number[];
  origin: number[];
  /** The other `dim - 1` axes of the plane's orthonormal frame, where a kernel's caller cares which they are. */
  tangents?: number[][];
}

export interface Assignment {
  labels: Int32Array;
  /** Of each plane's points, unweighted: `weight` is their exact count. */
  moments: Moments[];
}

export type WeightKernel = NonNullable<PaperOptions['kernel']>;

/** The fullest window along one candidate normal. A count of 0 means that no window qualifies. */
export interface WindowPeak {
  count: number;
  /** The offset of the window's middle. */
  offset: number;
}

export interface WindowSearch {
  /** Packed unit normals. */
  normals: Float64Array;
  /** The windows' full width. They overlap by half. */
  window: number;
  /** Windows cover offsets from `-reach` to `reach`. */
  reach: number;
  /** Planes already taken: points within half a window of one do not vote. */
  taken: readonly Plane[];
  /** Fuller windows than this do not qualify. */
  maxPoints: number;
}

export interface SoftWeights {
  kernel: WeightKernel;
  /** The caller's length that is one unit here: exp(-D) and the guard against 1/0 are not scale-free. */
  unit: number;
}

export interface Kernels {
  readonly backend: Backend;
  /** Running totals, for a fit's statistics. */
  readonly usage: { readbacks: number; kernelMs: number };

  /** Where it `isBlanked`, each invalid point comes as NaN in every coordinate, which spares a pass. */
  load(count: number, dim: number, write: PointWriter, isBlanked?: boolean): Promise<Cloud>;

  /** The paper's Algorithm 4 for all candidate normals at once. `voters` is how many points are not taken. */
  windowPeaks(cloud: Cloud, search: WindowSearch): Promise<{ peaks: WindowPeak[]; voters: number }>;

  /** Phase I's distances, weights and moments in one pass. `change` is the largest |Δw| from the `previous` planes' weights, or 1. */
  softMoments(
    cloud: Cloud,
    planes: readonly Plane[],
    weights: SoftWeights,
    previous?: readonly Plane[],
  ): Promise<{ moments: Moments[]; change: number }>;

  /** Phase I's weights themselves: a row of `planes.length` for each point, all zero for a NaN point. */
  softWeights(cloud: Cloud, planes: readonly Plane[], weights: SoftWeights): Promise<Float32Array>;

  /** Gives each point to its nearest plane within `cut`. `cost` sums the assigned points' distances. */
  assignNearest(
    cloud: Cloud,
    planes: readonly Plane[],
    cut: number,
  ): Promise<Assignment & { cost: number }>;

  /** Starts the sums that outlines are traced from. */
  openTally(layout: TallyLayout): Promise<Tally>;

  /** Starts getting ready for the kernels below, where that takes time. */
  prepare?(cloud: Cloud): Promise<void>;

  /** Of the points within `reach` of the origin: their moments, and their box along some axes. */
  bulk(cloud: Cloud, reach: number): Promise<Bulk>;
  extent(cloud: Cloud, axes: number[][], reach: number): Promise<Box>;

  /** Sorts up to `MOST_SORTED` points along a curve. */
  sort(cloud: Cloud, curve: Curve): Promise<SortedCloud>;

  /**
   * The least and then the greatest coordinates of each run of points, along `axes`, from `starts[k]` to `starts[k + 1]`. Where
   * those do not rise, the run is the one point at its start.
   */
  bounds(cloud: SortedCloud, starts: Uint32Array, axes: number[][]): Promise<Float32Array>;

  /** Some points of each tile. The result may share memory with `cloud`, so release it first. */
  pick(cloud: SortedCloud | TiledCloud, pick: TilePick): Promise<TiledCloud>;

  /** Window histograms and refits in all cells at once. It gives a record for each climber: see `Found`. */
  search(cloud: SortedCloud | TiledCloud, batch: SearchBatch): Promise<Float32Array>;

  /** The robust E-step, with profiles of the first `profiled` planes: all or none. The next `expect` or `label` may overwrite the sums of either. */
  expect(cloud: TiledCloud, table: MixtureTable, profiled: number): Promise<Expectation>;

  /**
   * The hard pass: each point of the cloud that was sorted gets its likeliest plane, unless it has over `mostCopies`
   * copies. The sums count every copy. `cloud` holds all of `sorted`.
   */
  label(
    sorted: SortedCloud,
    cloud: TiledCloud,
    table: MixtureTable,
    mostCopies: number,
  ): Promise<{ sums: Float32Array; labels: Int32Array }>;

  /** Gives each of up to `MOST_SORTED` points the likeliest plane of the tile that its key falls in. */
  locate(cloud: Cloud, map: TileMap): Promise<Int32Array>;
}
