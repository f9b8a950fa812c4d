// What a method is given and what it gives back, all in normalised coordinates.
import type { Assignment, Cloud, Kernels, Plane } from '../kernels/kernels.js';
import type { Random } from '../math/random.js';
import type { FitOptions, FitResult, Progress } from '../types.js';

export interface Sample {
  /** Packed. An invalid or excluded point is NaN. */
  positions: Float64Array;
  /** Packed; not checked for length, and may hold NaN. */
  normals?: Float32Array;
}

export interface Problem {
  kernels: Kernels;
  /** The points, with their bulk about the origin and within about one unit of it. Strays may lie anywhere. */
  cloud: Cloud;
  /** Brings a bounded number of the cloud's points to the host. */
  take(indices: Uint32Array): Promise<Sample>;
  /** Where the cloud lies in its own principal axes: the input's axes as seen there, and points that were drawn by their position alone. */
  posed?: { inputAxes: number[][]; witnesses: Uint32Array };
  /** The rounding step of the input's number type at the data's magnitude: no noise below it can be measured. */
  resolution: number;
  /** The caller's length that is one unit here. */
  unit: number;
  /** Checked, with every length and plane in normalised coordinates. */
  options: FitOptions;
  random: Random;
  /** Reports the method's own progress from 0 to 1, lets the event loop turn now and then, and throws after an abort. */
  checkpoint(stage: Progress['stage'], fraction: number): Promise<void>;
}

/** The clutter among a plane's points: its share of them, and its mean squared distance. */
export interface Contamination {
  share: number;
  meanSquare: number;
}

export interface FittedPlane extends Plane {
  contamination?: Contamination;
  /** Whether it is a facet of a curved surface. */
  curved?: boolean;
  /** The noise around it, and its variance over that noise's. */
  noise?: number;
  thickness?: number;
  /** In an oversampled cloud, how many of its points counted as one. */
  copies?: number;
}

/** Planes in any order, with the cloud's labels. */
export interface Solution extends Assignment {
  planes: FittedPlane[];
  /** The paper's method: labels other points by the same model, as streaming needs. */
  assign?(cloud: Cloud): Promise<Assignment>;
  /** Whether the normals are the least-squares ones of `moments`, to be taken again where more points are labelled. */
  leastSquares?: boolean;
  /** Why there are no planes. */
  reason?: string;
  warnings?: string[];
  sweep?: FitResult['sweep'];
}
