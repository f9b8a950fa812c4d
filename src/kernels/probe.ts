// The robust search's kernel: each candidate plane climbs to the window of most contrast in its own neighbourhood.

/** The points `first`, `first + stride`, ... of a cloud that is sorted so that such runs are compact in space. */
export interface Neighbourhood {
  first: number;
  stride: number;
  /** At most `MAX_PROBE_POINTS`. */
  count: number;
  /** Sums are taken about this point. */
  centre: number[];
  /** How far to either side of a plane the points that it is compared with lie. */
  reach: number;
}

export interface ProbeBatch {
  neighbourhoods: readonly Neighbourhood[];
  /** For each candidate, the index of its neighbourhood. */
  homes: Uint32Array;
  /** For each candidate, a unit normal and then the offset from its neighbourhood's centre. */
  planes: Float64Array;
  /** How many windows a candidate may try; it is refitted between one and the next. */
  steps: number;
  /** After this many steps in a row that raise its score by less than `LEAST_GAIN`, a candidate stops. */
  patience: number;
  /** No window's half-width is less. */
  finest: number;
  /** Whether `finest` is the only half-width to try. */
  fixed: boolean;
}

/** Each candidate's best plane, laid out as in the batch, with its window's half-width and contrast. */
export interface ProbeResult {
  planes: Float64Array;
  halfWidths: Float64Array;
  scores: Float64Array;
}

export const MAX_PROBE_POINTS = 1024;
/** Window `b` has the half-width `reach / sqrt(2)^b`. */
export const PROBE_BINS = 32;
/** The widest window tried: a thicker slab is not flat. */
export const FIRST_WINDOW = 4;
/** Shapeless clouds are this much denser in their middle than beside it. */
export const NULL_CONTRAST = 1.25;
export const LEAST_GAIN = 0.5;
/** Added to a covariance's diagonal, as a share of its trace, so that f32 can factorise it. */
export const RIDGE = 1e-6;

/**
 * The log-likelihood ratio, in nats, of `inside` points in a window against `beside` points in a slab next to it,
 * where the window would hold `odds` times as many as the slab if there were no plane.
 */
export function contrast(inside: number, beside: number, odds: number): number {
  if (!(inside > odds * beside)) return 0;
  const total = inside + beside;
  const chance = odds / (1 + odds);
  return (
    inside * Math.log(inside / (total * chance)) +
    (beside > 0 ? beside * Math.log(beside / (total * (1 - chance))) : 0)
  );
}

/** The score of a window whose sides hold `left` and `right` points within `reach`. Any `dim` points fit a plane, so they do not count. */
export function windowScore(
  inside: number,
  left: number,
  right: number,
  halfWidth: number,
  reach: number,
  dim: number,
): number {
  return contrast(
    inside - dim,
    Math.max(left, right),
    (NULL_CONTRAST * 2 * halfWidth) / (reach - halfWidth),
  );
}
