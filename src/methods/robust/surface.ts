import { dimOf } from '../../manifold/vector.js';
import { extents, flattestDirection, leastVariance } from '../../math/least-variance.js';
import { pooled, type Moments } from '../../math/moments.js';

/** What score.ts needs of one surface in every merge that it tries. */
export interface Terms {
  /** One over the deviation of its points, which is at least the noise's. */
  sharpness: number;
  /** The nats for one of its parameters. */
  parameter: number;
  /** Over all its points: the log of their number and of its thickness, and the two priors on that. */
  countLogs: number;
  thicknessLogs: number;
  slab: number;
  bulk: number;
}

/** A plane of the mixture. */
export class Surface {
  /** Its place in the mixture's list, or -1 once it has died. */
  index = -1;
  /** The surface that took its points in a merge. */
  heir: Surface | undefined = undefined;
  /** The E-steps since it was born or merged. */
  age = 0;
  /** Whether its points have just been searched for thinner planes, which get one step to take them. */
  contested = false;

  /** The variance about the plane over that of the noise: 1 for a flat surface. */
  thickness = 1;
  /** The part of `thickness` that lies within tiles. The rest is smooth. */
  roughness = 1;
  /** The standard deviations of its points along its narrowest and longest directions. */
  breadth = 0;
  length = 0;
  /** Kept until the next `refit`. */
  terms: Terms | undefined = undefined;

  /** The noise that the search saw at its birth. */
  firstNoise: number;
  /** Means over its points: of the noise floor, of rounding's part in that, and of the survey's noise. */
  floor = 0;
  rounding = 0;
  placeNoise = 0;

  /** The share of their tile that its points have, on average. */
  share = 0;
  /** The log-likelihood that the mixture would lose without it. */
  gain = 0;
  /** The clutter in its two sidebands. */
  below = 0;
  above = 0;
  /** How many of its points other surfaces would take without it. */
  covered = 0;
  /** Whether it is a line in most tiles, like a rod or a cable, and owes its breadth to other points. */
  isFilament = false;

  /** `moments` weighs each of its `count` points by the inverse variance of the noise there. `noise` is the mean of what its tiles measure. */
  constructor(
    public normal: number[],
    public moments: Moments,
    public count: number,
    public noise: number,
  ) {
    this.firstNoise = noise;
  }

  /** The spread of its points about it. */
  get scale(): number {
    return Math.max(this.rounding, Math.sqrt((this.thickness * this.count) / this.moments.weight));
  }

  /** In 2D and 3D, how far apart its points would be on an even strip. */
  get spacing(): number {
    const { normal, length, breadth, count } = this;
    return (
      Math.sqrt(12) * (dimOf(normal) === 2 ? length / count : Math.sqrt((length * breadth) / count))
    );
  }

  /** The living surface that has its points, if any. */
  get owner(): Surface | undefined {
    if (!this.heir) return this.index < 0 ? undefined : this;
    while (this.heir.heir) this.heir = this.heir.heir;
    return this.heir.owner;
  }

  /** The M-step: the normal of least weighted variance, by inverse iteration and retraction to the sphere. */
  refit(): this {
    const { covariance, weight } = this.moments;
    const dim = dimOf(this.normal);
    this.normal = flattestDirection(covariance, this.normal);
    const variance = leastVariance(covariance, dim);
    // The plane itself takes up `dim` degrees of freedom.
    this.thickness = (variance * weight) / Math.max(1, this.count - dim);
    const { breadth, length } = extents(covariance, dim, variance);
    this.breadth = breadth;
    this.length = length;
    this.terms = undefined;
    return this;
  }

  /** A surface for some of this one's points. */
  part(moments: Moments, count: number): Surface {
    const part = new Surface(this.normal, moments, count, this.noise);
    part.firstNoise = this.firstNoise;
    part.roughness = this.roughness;
    return part.refit();
  }

  absorb(other: Surface): void {
    const share = other.count / (this.count + other.count);
    this.noise *= Math.exp(share * Math.log(other.noise / this.noise));
    this.firstNoise *= Math.exp(share * Math.log(other.firstNoise / this.firstNoise));
    this.roughness += (other.roughness - this.roughness) * share;
    this.share += (other.share - this.share) * share;
    this.moments = pooled(this.moments, other.moments);
    this.count += other.count;
    this.below += other.below;
    this.above += other.above;
    this.age = 0;
    other.heir = this;
    this.refit();
  }
}
