// The bounded sample that the search and the EM work on, cleared of what would pass for a plane without being one.
import type { Random } from '../../math/random.js';
import type { Sample } from '../problem.js';

export interface WorkingSet extends Sample {
  dim: number;
  count: number;
}

/** Drops invalid points and repeats. A point written a thousand times is no more evidence than a point written once. */
export function distinctPoints({ positions, normals }: Sample, dim: number): WorkingSet {
  const total = positions.length / dim;
  const kept = new Float64Array(positions.length);
  const keptNormals = normals && new Float32Array(normals.length);
  const words = new Int32Array(kept.buffer);
  const mask = 2 ** Math.ceil(Math.log2(2 * total + 2)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  let count = 0;
  for (let i = 0; i < total; i++) {
    const at = count * dim;
    let hash = 0;
    let sum = 0;
    for (let k = 0; k < dim; k++) {
      sum += kept[at + k] = positions[i * dim + k];
      hash = Math.imul(hash ^ words[2 * (at + k)] ^ Math.imul(words[2 * (at + k) + 1], 0x2c1b3c6d), 0x297a2d39);
      hash ^= hash >>> 15;
    }
    if (!Number.isFinite(sum)) continue;
    let slot = hash & mask;
    while (table[slot] >= 0 && !samePoint(kept, table[slot], at, dim)) slot = (slot + 1) & mask;
    if (table[slot] >= 0) continue;
    table[slot] = at;
    if (normals && keptNormals) for (let k = 0; k < dim; k++) keptNormals[at + k] = normals[i * dim + k];
    count++;
  }
  return { dim, count, positions: kept.subarray(0, count * dim), normals: keptNormals?.subarray(0, count * dim) };
}

/** At most `most` of the indices, evenly spaced. */
export function thinned(indices: ArrayLike<number>, most: number): number[] {
  const kept: number[] = [];
  const step = Math.max(1, indices.length / most);
  for (let i = 0; i < Math.min(most, indices.length); i++) kept.push(indices[Math.floor(i * step)]);
  return kept;
}

function samePoint(positions: Float64Array, a: number, b: number, dim: number): boolean {
  for (let k = 0; k < dim; k++) if (positions[a + k] !== positions[b + k]) return false;
  return true;
}

/** Spreads quantised coordinates over their steps. Otherwise each level of a coordinate is a perfect plane. */
export function dither({ positions, dim, count }: WorkingSet, steps: StepSizes, random: Random): void {
  steps.forEach((stepAt, k) => {
    if (!stepAt) return;
    for (let i = 0; i < count; i++) positions[i * dim + k] += stepAt(positions[i * dim + k]) * (random.uniform() - 0.5);
  });
}

/** For each coordinate that is quantised, the step at a value. A depth camera's steps grow with distance. */
export type StepSizes = (((value: number) => number) | undefined)[];

/** Fewer levels than this are more likely shelves than rounding. */
const LEAST_LEVELS = 20;
const STEP_SAMPLE = 8192;
/** A step is the median of this many gaps on either side, which passes over empty stretches. */
const STEP_SPAN = 4;

export function findSteps({ positions, dim, count }: WorkingSet): StepSizes {
  const size = Math.min(count, STEP_SAMPLE);
  const columns = Array.from({ length: dim }, (_, k) => {
    const values = new Float64Array(size);
    for (let i = 0; i < size; i++) values[i] = positions[Math.floor((i * count) / size) * dim + k];
    values.sort();
    const levels: number[] = [];
    let lone = 0;
    for (let i = 0; i < size; i++) {
      if (values[i] === values[i - 1]) continue;
      levels.push(values[i]);
      if (values[i] !== values[i + 1]) lone++;
    }
    // Noise-free planes repeat a few values among many that stand alone; rounding repeats most of them.
    return { levels, repeats: lone < levels.length / 2, span: values[Math.floor(0.98 * (size - 1))] - values[Math.floor(0.02 * size)] };
  });
  const widest = Math.max(...columns.map(({ span }) => span));
  return columns.map(({ levels, repeats }) => {
    if (!repeats || levels.length < 2) return undefined;
    const gaps = levels.slice(1).map((level, i) => level - levels[i]);
    const least = gaps.reduce((a, b) => Math.min(a, b));
    // A thin cloud has few levels across it. They are rounding where another coordinate is rounded to the same step.
    const shared = columns.some((other) => other.repeats && other.levels.length >= LEAST_LEVELS && hasStep(other.levels, least));
    if (levels.length < LEAST_LEVELS && !shared) return undefined;
    const steps = levels.map((_, i) => {
      const nearby = gaps.slice(Math.max(0, i - STEP_SPAN), i + STEP_SPAN).sort((a, b) => a - b);
      const step = levels.length < LEAST_LEVELS ? least : nearby[(nearby.length - 1) >> 1];
      return step * LEAST_LEVELS <= 1.1 * widest ? step : 0;
    });
    return (value) => steps[nearestBelow(levels, value)];
  });
}

function hasStep(levels: number[], step: number): boolean {
  const middle = levels.length >> 1;
  return [0, 1, 2].some((i) => Math.abs(levels[middle + i + 1] - levels[middle + i] - step) < 0.01 * step);
}

function nearestBelow(levels: number[], value: number): number {
  let low = 0;
  for (let high = levels.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (levels[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
