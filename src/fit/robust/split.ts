// When one plane is two. The search takes a shallow ridge, or two close layers, for one thicker plane.
import { dot, quadraticForm } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/inverse-iteration.js';
import { momentsOf, pooled, type Moments } from '../../math/moments.js';
import { createComponent, type Component } from './component.js';
import { misfit } from './coplanar.js';
import type { NoiseLimits } from './noise-limits.js';
import { thinned, type WorkingSet } from './working-set.js';

/** The most points of a plane that the trial uses. */
const TRIAL_POINTS = 400;
/** Nats a point that two layers must gain. Two Gaussians gain less than this on one slab of uniform noise. */
const LAYER_GAIN = 0.13;
/** Nats a point that two sides must gain. */
const SIDE_GAIN = 0.15;
const STRIPS = 6;
const DIRECTIONS = 4;
/** In a stack of layers, the outermost starts about this many deviations from the middle. */
const OUTER_LAYER = 1.1;
const LAYER_STEPS = 4;

type Halves = [Moments, Moments];

interface Partition {
  /** Nats a point, over what one real surface may give. */
  gain: number;
  /** For each point, 0 or 1. */
  sides: Uint8Array;
}

export interface Split {
  parts: Component[];
  /** In nats. */
  gain: number;
}

/** The two planes that explain `all`, the plane's points in the sample, best. Unless `forced`, they must be clearly better than it. */
export function bestSplit(plane: Component, sample: WorkingSet, all: number[], limits: NoiseLimits, forced = false): Split | undefined {
  const { dim } = sample;
  const members = thinned(all, TRIAL_POINTS);
  const count = members.length;
  if (count < (forced ? 6 * Math.min(dim, 3) + dim : 12 * dim)) return undefined;
  // Only the residual and the two longest tangents take part, so the trial costs the same in any dimension.
  const axes = [plane.normal, ...plane.tangents.slice(0, 2)];
  const width = axes.length;
  const local = new Float64Array(count * width);
  axes.forEach((axis, a) => {
    const shift = dot(axis, plane.moments.mean);
    for (let i = 0; i < count; i++) {
      let sum = -shift;
      for (let k = 0; k < dim; k++) sum += axis[k] * sample.positions[members[i] * dim + k];
      local[i * width + a] = sum;
    }
  });
  const trial = new Trial(local, width, limits.scale(0, plane.normal, plane.moments.mean));
  const { gain, sides } = trial.bestPartition();
  if (!(gain > (forced ? -Infinity : chanceGain(dim, count)))) return undefined;
  const parts = [0, 1].map((side) => {
    const moments = momentsOf(sample.positions, dim, members.filter((_, i) => sides[i] === side));
    return createComponent({ ...moments, weight: (moments.weight * all.length) / count }, limits);
  });
  // What would be joined again at once is not worth an iteration; sides need some slack, as the cut is only near the ridge.
  const sharper = parts.map((part) => ({ ...part, scale: 0.9 * part.scale }));
  return forced || misfit(sharper[0], sharper[1]) >= 1 ? { parts, gain: gain * all.length } : undefined;
}

function chanceGain(dim: number, count: number): number {
  return ((dim + 2) * Math.log(count)) / 2 / count;
}

/** Points as residual and tangent coordinates, and the ways to part them in two. */
class Trial {
  private readonly count: number;
  private readonly up: number[];
  private readonly variance: number;

  constructor(private readonly local: Float64Array, private readonly width: number, private readonly floor: number) {
    this.count = local.length / width;
    this.up = Array.from({ length: width }, (_, k) => Number(k === 0));
    this.variance = this.fit(momentsOf(local, width)).variance;
  }

  bestPartition(): Partition {
    const { local, width } = this;
    const above = (level: number) => (i: number) => local[i * width] > level;
    const crossing = (axis: number) => (i: number) => local[i * width] * local[i * width + axis] > 0;
    const starts = [...[0, -OUTER_LAYER, OUTER_LAYER].map((level) => above(level * Math.sqrt(this.variance))), ...this.up.slice(1).map((_, k) => crossing(k + 1))];
    const trials = [this.sideBySide(), ...starts.map((start) => this.layers(start))];
    return trials.reduce((a, b) => (b.gain > a.gain ? b : a));
  }

  private fit(moments: Moments): { normal: number[]; offset: number; variance: number } {
    const normal = flattestDirection(moments.covariance, this.up);
    const variance = (quadraticForm(moments.covariance, normal) * moments.weight) / (moments.weight - this.width);
    return { normal, offset: dot(normal, moments.mean), variance: Math.max(variance, this.floor * this.floor) };
  }

  private usable(halves: Halves): boolean {
    return halves.every((half) => half.weight >= Math.max(3 * this.width, this.count / 20));
  }

  /** The best straight cut across the plane. */
  private sideBySide(): Partition {
    const { local, width, count } = this;
    let best = { gain: -Infinity, sides: new Uint8Array(0) };
    const turns = width === 2 ? 1 : DIRECTIONS;
    for (let turn = 0; turn < turns; turn++) {
      const [cos, sin] = [Math.cos((Math.PI * turn) / turns), Math.sin((Math.PI * turn) / turns)];
      const along = new Float64Array(count);
      for (let i = 0; i < count; i++) along[i] = cos * local[i * width + 1] + (width > 2 ? sin * local[i * width + 2] : 0);
      const low = Math.min(...along);
      const size = ((Math.max(...along) - low) * (1 + 1e-9)) / STRIPS;
      if (!(size > 0)) continue;
      const strips: number[][] = Array.from({ length: STRIPS }, () => []);
      along.forEach((value, i) => strips[Math.floor((value - low) / size)].push(i));
      const moments = strips.map((strip) => momentsOf(local, width, strip));
      for (let cut = 1; cut < STRIPS; cut++) {
        const halves: Halves = [moments.slice(0, cut).reduce(pooled), moments.slice(cut).reduce(pooled)];
        if (!this.usable(halves)) continue;
        const left = halves.reduce((sum, half) => sum + half.weight * this.fit(half).variance, 0) / count;
        const gain = Math.log(this.variance / left) / 2 - SIDE_GAIN;
        if (gain > best.gain) best = { gain, sides: Uint8Array.from(along, (value) => Number(value - low >= cut * size)) };
      }
    }
    return best;
  }

  /** Two planes over the same ground, by hard EM from a first partition. */
  private layers(start: (i: number) => boolean): Partition {
    const { local, width, count } = this;
    const sides = new Uint8Array(count).map((_, i) => Number(start(i)));
    let gain = -Infinity;
    for (let step = 0; step < LAYER_STEPS; step++) {
      const members: number[][] = [[], []];
      sides.forEach((side, i) => members[side].push(i));
      const halves = members.map((indices) => momentsOf(local, width, indices)) as Halves;
      if (!this.usable(halves)) return { gain: -Infinity, sides };
      const [a, b] = halves.map((half) => {
        const { normal, offset, variance } = this.fit(half);
        const height = half.weight / count / Math.sqrt(variance);
        return (i: number): number => {
          let r = -offset;
          for (let k = 0; k < width; k++) r += normal[k] * local[i * width + k];
          return height * Math.exp((-r * r) / (2 * variance));
        };
      });
      let likelihood = 0;
      for (let i = 0; i < count; i++) {
        const first = a(i);
        const second = b(i);
        sides[i] = Number(second > first);
        likelihood += Math.log(first + second + Number.MIN_VALUE);
      }
      gain = likelihood / count + (Math.log(this.variance) + 1) / 2 - LAYER_GAIN;
      // One noisy plane gains nothing from the first step on, and most planes are one.
      if (gain < -LAYER_GAIN) break;
    }
    return { gain, sides };
  }
}
