// The one interface between the algorithms and the hardware. `webgpu/` and `cpu/` implement it.
// Coordinates here are normalised: centred and scaled in f64 by the caller.
import type { Moments } from '../math/moments.js';
import type { Backend, PaperOptions } from '../types.js';
import type { Expectation, MixturePass, MixturePlane } from './mixture.js';
import type { ProbeBatch, ProbeResult } from './probe.js';
import type { Tally, TallyLayout } from './tally.js';

/** Points held where the kernels run. A point with a NaN or infinite coordinate takes part in nothing and gets label -1. */
export interface Cloud {
  readonly dim: number;
  readonly count: number;
  release(): void;
}

/** Writes `out.length / width` points, `width` elements apart, starting at point `first`. It may be asked for a range again. */
export type PointWriter = (out: Float32Array | Float64Array, first: number, width: number) => void;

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

  load(count: number, dim: number, write: PointWriter): Promise<Cloud>;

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

  /** The robust search's window histograms and local refits, for all candidates at once. The cloud holds no NaN. */
  probe(cloud: Cloud, batch: ProbeBatch): Promise<ProbeResult>;

  /** Starts the sums that outlines are traced from. */
  openTally(layout: TallyLayout): Promise<Tally>;

  /** The robust E-step. */
  expect(cloud: Cloud, planes: readonly MixturePlane[], pass: MixturePass): Promise<Expectation>;
}
