// Rounded coordinates. Each level of one is a perfect plane, and a slope is a staircase of them.
import type { Random } from '../../math/random.js';
import type { WorkingSet } from './working-set.js';

/** Spreads quantised coordinates over their steps, so that the levels do not show. */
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
