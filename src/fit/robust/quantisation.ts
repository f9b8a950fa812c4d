// Rounded coordinates. Each level of one is a perfect plane, and a slope is a staircase of them.
import type { Random } from '../../math/random.js';
import type { WorkingSet } from './working-set.js';

/** Spreads quantised coordinates over their steps, so that the levels do not show. */
export function dither(
  { positions, dim, count }: WorkingSet,
  steps: StepSizes,
  random: Random,
): void {
  steps.forEach((stepAt, k) => {
    if (!stepAt) return;
    for (let i = 0; i < count; i++)
      positions[i * dim + k] += stepAt(positions[i * dim + k]) * (random.uniform() - 0.5);
  });
}

/** For each coordinate that is quantised, the step at a value. A depth camera's steps grow with distance. */
export type StepSizes = (((value: number) => number) | undefined)[];

/** Fewer levels than `some` may well be shelves, and more than `many` are never that. */
const LEVELS = { few: 4, some: 20, many: 100 };
const STEP_SAMPLE = 8192;
/** A step is the median of this many gaps on either side, which passes over empty stretches. */
const STEP_SPAN = 4;
const PROBES = 48;

interface Column {
  /** Its distinct values, rising. */
  levels: number[];
  span: number;
}

/** Coordinate `k`, if most of its values repeat. Noise-free planes repeat only a few values among many that stand alone. */
function repeatingColumn({ positions, dim, count }: WorkingSet, k: number): Column | undefined {
  const size = Math.min(count, STEP_SAMPLE);
  const values = new Float64Array(size);
  for (let i = 0; i < size; i++) values[i] = positions[Math.floor((i * count) / size) * dim + k];
  values.sort();
  const levels: number[] = [];
  let lone = 0;
  for (let i = 0; i < size; i++) {
    if (i > 0 && values[i] === values[i - 1]) continue;
    levels.push(values[i]);
    if (i === size - 1 || values[i] !== values[i + 1]) lone++;
  }
  const span = values[Math.floor(0.98 * (size - 1))] - values[Math.floor(0.02 * size)];
  return levels.length > 1 && lone < levels.length / 2 ? { levels, span } : undefined;
}

/** Whether points that are neighbours in the other coordinates are within `most` levels: terraces, and not shelves. */
function followsOthers(
  { positions, dim, count }: WorkingSet,
  k: number,
  levels: number[],
  most = 1,
): boolean {
  let near = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const from = Math.floor(((probe + 0.5) * count) / PROBES) * dim;
    let [least, apart] = [Infinity, 0];
    for (let at = 0; at < positions.length; at += dim) {
      let square = 0;
      for (let other = 0; other < dim; other++)
        if (other !== k) square += (positions[at + other] - positions[from + other]) ** 2;
      if (at === from || square > least) continue;
      // On a grid, several points are equally near, and the furthest of them in this coordinate counts.
      const gap = Math.abs(
        nearestBelow(levels, positions[at + k]) - nearestBelow(levels, positions[from + k]),
      );
      apart = square < least ? gap : Math.max(apart, gap);
      least = square;
    }
    near += Number(apart <= most);
  }
  return near >= 0.85 * PROBES;
}

export function findSteps(sample: WorkingSet): StepSizes {
  const columns = Array.from({ length: sample.dim }, (_, k) => repeatingColumn(sample, k));
  const graded = columns
    .filter((column) => column !== undefined)
    .filter(({ levels }) => levels.length >= LEVELS.some);
  const widest = Math.max(...graded.map(({ span }) => span));
  return columns.map((column, k) => {
    if (!column) return undefined;
    const { levels } = column;
    const gaps = levels.slice(1).map((level, i) => level - levels[i]);
    const least = gaps.reduce((a, b) => Math.min(a, b));
    if (levels.length < LEVELS.some) {
      // A thin cloud has few levels across it. They are rounding where another coordinate is rounded to the same step.
      const shared =
        least * LEVELS.some <= 1.1 * widest && graded.some((other) => hasStep(other.levels, least));
      const even =
        levels.length >= LEVELS.few &&
        gaps.filter((gap) => gap < 1.01 * least).length > 0.7 * gaps.length;
      return shared || (even && followsOthers(sample, k, levels)) ? () => least : undefined;
    }
    if (
      graded.length === 1 &&
      levels.length < LEVELS.many &&
      !followsOthers(sample, k, levels, levels.length / 5)
    )
      return undefined;
    const steps = levels.map((_, i) => {
      const nearby = gaps.slice(Math.max(0, i - STEP_SPAN), i + STEP_SPAN).sort((a, b) => a - b);
      const step = nearby[(nearby.length - 1) >> 1];
      return step * LEVELS.some <= 1.1 * Math.max(widest, levels[levels.length - 1] - levels[0])
        ? step
        : 0;
    });
    return (value) => steps[nearestBelow(levels, value)];
  });
}

function hasStep(levels: number[], step: number): boolean {
  const middle = levels.length >> 1;
  return [0, 1, 2].some(
    (i) => Math.abs(levels[middle + i + 1] - levels[middle + i] - step) < 0.01 * step,
  );
}

function nearestBelow(levels: number[], value: number): number {
  let low = 0;
  for (let high = levels.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (levels[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
