// The ways to part a plane's points in two. Points are given as a residual and then one or two tangent coordinates.
import { dot, quadraticForm } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/inverse-iteration.js';
import { momentsOf, pooled, type Moments } from '../../math/moments.js';

export interface Partition {
  /** Nats a point, over what one real surface may give. */
  gain: number;
  /** For each point, 0 or 1. */
  sides: Uint8Array;
}

interface Fit {
  normal: number[];
  offset: number;
  variance: number;
}

/** Nats a point that two layers must gain. Two Gaussians gain less than this on one slab of uniform noise. */
const LAYER_GAIN = 0.13;
/** Nats a point that two sides must gain. */
export const SIDE_GAIN = 0.15;
const STRIPS = 6;
const DIRECTIONS = 4;
/** In a stack of layers, the outermost starts about this many deviations from the middle. */
const OUTER_LAYER = 1.1;
const LAYER_STEPS = 4;

export class SplitTrial {
  private readonly count: number;
  private readonly up: number[];
  private readonly variance: number;

  /** No noise scale is below `floor`. */
  constructor(
    private readonly local: Float64Array,
    private readonly width: number,
    private readonly floor: number,
  ) {
    this.count = local.length / width;
    this.up = width === 2 ? [1, 0] : [1, 0, 0];
    this.variance = this.fit(momentsOf(local, width)).variance;
  }

  /** With `thorough`, layers are tried even where the residuals show no sign of them. */
  best(thorough: boolean): Partition {
    const { local, width, variance } = this;
    const trials = [this.sideBySide()];
    if (thorough || !this.looksGaussian()) {
      for (const level of [0, -OUTER_LAYER, OUTER_LAYER])
        trials.push(this.layers((at) => local[at] > level * Math.sqrt(variance)));
      for (let axis = 1; axis < width; axis++)
        trials.push(this.layers((at) => local[at] * local[at + axis] > 0));
    }
    return trials.reduce((a, b) => (b.gain > a.gain ? b : a));
  }

  /** Layers show as skew or a flat top, and planes that cross as residuals that widen along a tangent. Most planes show neither. */
  private looksGaussian(): boolean {
    const { local, width, count } = this;
    const [squares, products] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    let cubes = 0;
    for (let at = 0; at < local.length; at += width) {
      const square = local[at] * local[at];
      cubes += square * local[at];
      for (let k = 0; k < width; k++) {
        squares[k] += local[at + k] * local[at + k];
        products[k] += square * local[at + k] * local[at + k];
      }
    }
    const ratio = (k: number): number => (count * products[k]) / (squares[0] * squares[k]);
    const skew = (Math.abs(cubes) * Math.sqrt(count)) / squares[0] ** 1.5;
    return (
      skew < 0.3 &&
      ratio(0) > 2.4 &&
      ratio(0) < 4 &&
      ratio(1) < 1.25 &&
      (width < 3 || ratio(2) < 1.25)
    );
  }

  private fit(moments: Moments): Fit {
    const normal = flattestDirection(moments.covariance, this.up);
    const variance =
      (quadraticForm(moments.covariance, normal) * moments.weight) / (moments.weight - this.width);
    return {
      normal,
      offset: dot(normal, moments.mean),
      variance: Math.max(variance, this.floor * this.floor),
    };
  }

  /** The nats that a part gains from a plane and a noise scale of its own. */
  private sharpening(part: Moments): number {
    return (part.weight * Math.log(this.variance / this.fit(part).variance)) / 2;
  }

  private usable(half: Moments): boolean {
    return half.weight >= Math.max(3 * this.width, this.count / 20);
  }

  /** The moments of each of `size` sets of points. */
  private momentsBy(sets: Uint8Array, size: number): Moments[] {
    const members: number[][] = [];
    for (let set = 0; set < size; set++) members.push([]);
    for (let i = 0; i < sets.length; i++) members[sets[i]].push(i);
    return members.map((indices) => momentsOf(this.local, this.width, indices));
  }

  /** The best straight cut across the plane. */
  private sideBySide(): Partition {
    const { local, width, count } = this;
    let best = { gain: -Infinity, cut: 0, strips: new Uint8Array(0) };
    const turns = width === 2 ? 1 : DIRECTIONS;
    for (let turn = 0; turn < turns; turn++) {
      const [cos, sin] = [Math.cos((Math.PI * turn) / turns), Math.sin((Math.PI * turn) / turns)];
      const along = (at: number): number => cos * local[at + 1] + sin * local[at + width - 1];
      let [low, high] = [Infinity, -Infinity];
      for (let at = 0; at < local.length; at += width) {
        low = Math.min(low, along(at));
        high = Math.max(high, along(at));
      }
      if (!(high > low)) continue;
      const strips = new Uint8Array(count);
      for (let i = 0; i < count; i++)
        strips[i] = Math.min(STRIPS - 1, (STRIPS * (along(i * width) - low)) / (high - low));
      const moments = this.momentsBy(strips, STRIPS);
      const after = [...moments];
      for (let cut = STRIPS - 2; cut > 0; cut--) after[cut] = pooled(moments[cut], after[cut + 1]);
      for (
        let cut = 1, before = moments[0];
        cut < STRIPS;
        before = pooled(before, moments[cut++])
      ) {
        if (!this.usable(before) || !this.usable(after[cut])) continue;
        const gain = (this.sharpening(before) + this.sharpening(after[cut])) / count - SIDE_GAIN;
        if (gain > best.gain) best = { gain, cut, strips };
      }
    }
    return { gain: best.gain, sides: best.strips.map((strip) => Number(strip >= best.cut)) };
  }

  /** Two planes over the same ground, by hard EM from a first partition. */
  private layers(start: (at: number) => boolean): Partition {
    const { width, count } = this;
    const sides = new Uint8Array(count);
    for (let i = 0; i < count; i++) sides[i] = Number(start(i * width));
    let gain = -Infinity;
    for (let step = 0; step < LAYER_STEPS; step++) {
      const halves = this.momentsBy(sides, 2);
      if (!halves.every((half) => this.usable(half))) return { gain: -Infinity, sides };
      const [a, b] = halves.map((half) => this.fit(half));
      let likelihood = 0;
      for (let i = 0; i < count; i++) {
        const first = halves[0].weight * this.density(a, i * width);
        const second = halves[1].weight * this.density(b, i * width);
        sides[i] = Number(second > first);
        likelihood += Math.log((first + second) / count + Number.MIN_VALUE);
      }
      gain = likelihood / count + (Math.log(this.variance) + 1) / 2 - LAYER_GAIN;
      // What gains nothing at first will not later.
      if (gain < -LAYER_GAIN) break;
    }
    return { gain, sides };
  }

  private density({ normal, offset, variance }: Fit, at: number): number {
    let r = -offset;
    for (let k = 0; k < this.width; k++) r += normal[k] * this.local[at + k];
    return Math.exp((-r * r) / (2 * variance)) / Math.sqrt(variance);
  }
}
