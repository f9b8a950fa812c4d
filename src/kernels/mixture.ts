// The robust method's E-step. Each tile of the cloud has its own mixture: clutter, and a short list of planes.
// One plane in one tile is a pair.
import { quadsFor, type Cloud } from './cloud.js';

/** Points in order of their tiles. Each remembers the pair that the last E-step gave it. */
export interface TiledCloud extends Cloud {
  /** Each tile's first point, and last the number of points. */
  readonly starts: Uint32Array;
}

/** Tile t of the result has `starts[t + 1] - starts[t]` points, out of those from `from[t]` to `from[t + 1]`. */
export interface TilePick {
  from: Uint32Array;
  starts: Uint32Array;
  /** Takes the points for which `open[pair + 1]` is not 0, with pair -1 for none. Without it, the points are evenly spaced. */
  open?: Uint32Array;
}

/** Records for the kernels. Each starts with a vector and one number, padded to `headWords(dim)`. */
export interface MixtureTable {
  /** A pivot among the tile's points and the clutter's density, then `TileWord`. */
  tiles: Float32Array;
  /** The plane's normal and the pivot's signed distance from it, then `PairWord`. */
  pairs: Float32Array;
  /** No point further than this from a plane is given to it. */
  cut: number;
}

export const enum TileWord {
  FirstPair,
  EndPair,
  FirstPoint,
  EndPoint,
}
export const enum PairWord {
  /** The density on the plane. */
  Peak,
  InverseScale,
  Tile,
  /** The row of `profiles` that its points vote in. */
  Plane,
  /** The mixing weight, and the density that it would add to the clutter. */
  Weight,
  AsClutter,
  /** For the hard pass. Bit k is set where it ends at the plane of its tile's pair k, on the side of that normal or on the other. */
  Ahead,
  Behind,
}
/** The bits that an f32 holds. */
export const MOST_SIDED = 24;
/** A pair takes a point on its side of an edge from a likelier one, unless that is this many times likelier. */
export const SIDE_ODDS = 100;

export const headWords = (dim: number): number => 4 * quadsFor(dim + 1);
export const tileWords = (dim: number): number => headWords(dim) + 4;
export const pairWords = (dim: number): number => headWords(dim) + 8;

/** A pair's sums are these, then its moments about the pivot in the plane's frame, as in moment-sums.ts. */
export const enum Sum {
  /** Of the responsibilities. */
  Share,
  /** The points whose likeliest pair it is. */
  Won,
  /** The log-likelihood that the tile would lose without it. */
  Gain,
  /** The clutter in its sidebands. */
  Below,
  Above,
  /** The part of its share that other planes would take without it. */
  Covered,
  Moments,
}
/** The hard pass has three other sums there: of the distance times u², uv and v², for the first two tangents. */
export const SAG_AT = Sum.Gain;
export const sumWords = (dim: number): number =>
  4 * quadsFor(Sum.Moments + ((dim + 1) * (dim + 2)) / 2);

export interface Expectation {
  sums: Float32Array;
  /** For each plane, a histogram of its points' distances. */
  profiles: Uint32Array;
}

// The kernel is 1 / (1 + z² / 5)³ at z scales from the plane: the cube of the paper's 1/D², softened at zero,
// which is Student's t with 5 degrees of freedom.
export const FREEDOM = 5;
/** The density at z = 0. */
export const PEAK = 0.3796;
/** In scales: where the kernel ends, and where the sidebands start. They are as wide as half the slab between them. */
export const CUT = 5;
export const SIDEBAND = 3;
/** A point whose responsibility is under 1 / SURE weighs less than that in the moments, or far strays would lever a narrow plane. */
export const SURE = 3;
export const PROFILE_BINS = 64;
export const PROFILE_BINS_PER_SCALE = 8;
/** A pair's thread visits all its tile's points, and llvmpipe bounds a thread's iterations. */
export const MOST_TILE_POINTS = 2048;
