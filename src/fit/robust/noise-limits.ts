import { CORE } from '../../kernels/mixture.js';
import type { Moments } from '../../math/moments.js';
import type { Problem } from '../problem.js';
import type { StepSizes } from './quantisation.js';

/** What the kernels' f32 arithmetic resolves in a cloud of unit size. Both backends use it, so that they agree. */
const F32_FLOOR = 4e-7;
/** A plane's points lie within this many scales of it. */
const CUT = 5;
/** A uniform patch ends this many standard deviations from its middle. */
export const HALF_EXTENT = Math.sqrt(3);

/** What bounds a plane's noise scale before any point is seen: the number type, quantisation, and the caller's window. */
export class NoiseLimits {
  /** Half the caller's window. */
  readonly halfWindow?: number;
  readonly floor: number;

  constructor(
    { options, resolution }: Problem,
    readonly steps: StepSizes,
  ) {
    // `resolution` is the coarsest coordinate's step. Where the steps show in the data, they say more, coordinate by coordinate.
    this.floor = Math.max(resolution / (steps.some(Boolean) ? 32 : 2), F32_FLOOR);
    if (options.window !== undefined) this.halfWindow = Math.max(options.window / 2, this.floor);
  }

  /** The scale of a plane at `place` whose points have this variance along `normal`. */
  scale(variance: number, normal: number[], place: number[]): number {
    if (this.halfWindow !== undefined)
      return Math.min(Math.max(Math.sqrt(variance), this.halfWindow / CUT), this.halfWindow / CORE);
    let rounding = 0;
    let size = 1;
    for (let k = 0; k < normal.length; k++) {
      rounding += (normal[k] * (this.steps[k]?.(place[k]) ?? 0)) ** 2 / 12;
      size = Math.max(size, Math.abs(place[k]));
    }
    return Math.max(Math.sqrt(Math.max(variance, rounding)), this.floor, size * F32_FLOOR);
  }

  /** Whether a plane spans more than one level of each rounded coordinate that runs along it. One level, spread out, is flat too. */
  spansLevels({ mean, covariance }: Moments, normal: number[]): boolean {
    return normal.every(
      (value, k) =>
        covariance[k * mean.length + k] >=
        0.2 * (1 - value * value) * (this.steps[k]?.(mean[k]) ?? 0) ** 2,
    );
  }

  /** How far to each side of a plane of this breadth its surroundings run: as far as a uniform patch does from its middle. */
  sides(breadth: number): number {
    return Math.max(HALF_EXTENT * breadth, 3 * (this.halfWindow ?? 0));
  }

  cut(scale: number): number {
    return this.halfWindow ?? CUT * scale;
  }
}
