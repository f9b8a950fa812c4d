// Whether a full window is a plane: it must stand out from the slabs on both sides by more than chance would.
import { PROFILE_BINS, type MixturePlane } from '../../kernels/mixture.js';
import { contrast, NULL_CONTRAST } from '../../kernels/probe.js';

/** A Gaussian cloud's middle is up to twice as dense as a side that reaches across it. */
const WIDE_CONTRAST = 2;
/** For the choices of window and side. */
const CHOICES = Math.log(20);

/** The log of the number of planes through `dim` of `near` points, anywhere among `population`: the contrast that chance reaches. */
export function chanceLevel(near: number, dim: number, population: number): number {
  let level = CHOICES + Math.log(Math.max(1, population / near));
  for (let k = 0; k < dim; k++) level += Math.log(Math.max(1, (near - k) / (k + 1)));
  return level;
}

/** The best ratio of contrast to `chanceLevel` among the windows of a profile, with sides out to `reach`. */
export function prominence(
  { scale, sides, normal }: MixturePlane,
  profile: Float32Array,
  reach: number,
  population: number,
): number {
  const dim = normal.length;
  const edge = (bin: number): number => scale * Math.SQRT2 ** bin;
  const furthest = Math.min(reach, sides);
  let best = 0;
  for (let bin = 0, inside = 0; bin <= 3; bin++) {
    inside += profile[bin] + profile[PROFILE_BINS + bin];
    for (
      let end = bin + 1, left = 0, right = 0;
      end < PROFILE_BINS && edge(end - 1) < furthest;
      end++
    ) {
      left += profile[end];
      right += profile[PROFILE_BINS + end];
      const ratio =
        NULL_CONTRAST + (WIDE_CONTRAST - NULL_CONTRAST) * Math.min(1, edge(end) / furthest) ** 2;
      const width = Math.min(edge(end), sides) - edge(bin);
      // Any `dim` points fit a plane, and one more sets its scale.
      const score = contrast(
        inside - dim - 1,
        Math.max(left, right),
        (ratio * 2 * edge(bin)) / width,
      );
      if (score > 0)
        best = Math.max(best, score / chanceLevel(inside + left + right, dim, population));
    }
  }
  return best;
}
