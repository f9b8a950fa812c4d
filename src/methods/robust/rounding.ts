// Quantised coordinates: heights that were rounded, or a camera's depths in steps of disparity.
// Each level is a perfect plane, and a slope is a staircase of them.
import { hash } from '../../kernels/search.js';
import { dot } from '../../manifold/vector.js';
import { LEVELS } from './constants.js';
import { liesAlongAxis, type Glance } from './glance.js';

export interface Rounding {
  direction: number[];
  /** Rising places along `direction`, and the step from each on. A depth camera's steps grow with distance. */
  levels: number[];
  steps: number[];
}

export const stepAt = ({ levels, steps }: Rounding, place: number): number =>
  steps[levelAt(levels, place)];

const PROBES = 32;
/** In units: what turning in f64 can do to equal coordinates. */
const SAME_LEVEL = 1e-13;
/** A step is the median of this many gaps on either side, which passes over empty stretches. */
const STEP_SPAN = 4;
/** The share of the glance that must repeat: a kilometre in centimetres gives as many. */
const FEWEST_REPEATS = 1 / 64;
/** In steps, how far f32 may leave a gap off the grid. And how many times a gap may exceed the last one that was on it. */
const [OFF_GRID, GRID_REACH] = [0.05, 300];

/** Nearly all the values that an earlier one equals, by a table of the last value with each hash. */
function repeatsIn(places: Float64Array, tolerance: number): number {
  const shift = Math.clz32(places.length | 1);
  const last = new Int32Array(1 << (32 - shift)).fill(-1);
  let repeats = 0;
  for (let i = 0; i < places.length; i++) {
    const slot = hash(Math.round(places[i] / (8 * tolerance)) | 0) >>> shift;
    if (last[slot] >= 0 && Math.abs(places[last[slot]] - places[i]) <= tolerance) repeats++;
    last[slot] = i;
  }
  return repeats;
}

/** The distinct values along a direction, rising, how often each occurs, and the gaps between them. */
interface Column {
  direction: number[];
  places: Float64Array;
  levels: number[];
  counts: number[];
  gaps: number[];
  /** How many levels hold one point. */
  lone: number;
}

/** Nothing where hardly any value repeats. Values within `tolerance` are on one level. */
function columnAlong(
  { positions, dim, count }: Glance,
  direction: number[],
  tolerance: number,
): Column[] {
  const places = new Float64Array(count);
  for (let k = 0; k < dim; k++)
    if (direction[k])
      for (let i = 0; i < count; i++) places[i] += direction[k] * positions[i * dim + k];
  // Sorting all the values would take a small fit some of its time.
  if (repeatsIn(places, tolerance) < count * FEWEST_REPEATS) return [];
  const values = places.toSorted();
  const levels: number[] = [];
  const counts: number[] = [];
  let chained = 0;
  for (let i = 0; i < count; i++) {
    if (i > 0 && values[i] - values[i - 1] <= tolerance) counts[counts.length - 1]++;
    else {
      levels.push(values[i]);
      counts.push(1);
    }
    chained += Number(values[i] - levels[levels.length - 1] > 2 * tolerance);
  }
  // Values that merely lie close together make long chains, and no levels.
  if (chained > count / 2) return [];
  const gaps = levels.slice(1).map((level, i) => level - levels[i]);
  const lone = counts.filter((points) => points === 1).length;
  return gaps.length > 0 ? [{ direction, places, levels, counts, gaps, lone }] : [];
}

/** The step of which every gap is a multiple, or 0. Only rounding puts lone points on a grid: a shelf has many. */
function gridStep({ gaps, lone }: Column): number {
  if (lone < LEVELS.few) return 0;
  const rising = new Float64Array(gaps).sort();
  let step = rising[0];
  for (let k = 1; k < rising.length; k++) {
    // The step is not known closely enough to count so far.
    if (rising[k] > GRID_REACH * rising[k - 1]) return k > LEVELS.some ? step : 0;
    const steps = Math.round(rising[k] / step);
    if (Math.abs(rising[k] / step - steps) > OFF_GRID) return 0;
    step = rising[k] / steps;
  }
  return step;
}

function levelAt(levels: number[], value: number): number {
  let low = 0;
  for (let high = levels.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (levels[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Whether points that lie over each other are within `most` levels: terraces, and not shelves. */
function isTerraced(
  { positions, dim, count }: Glance,
  places: Float64Array,
  levels: number[],
  most: number,
): boolean {
  let near = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const from = (((probe + 0.5) * count) / PROBES) | 0;
    let least = Infinity;
    let apart = 0;
    for (let i = 0; i < count; i++) {
      let square = -((places[i] - places[from]) ** 2);
      for (let k = 0; k < dim; k++)
        square += (positions[i * dim + k] - positions[from * dim + k]) ** 2;
      if (i === from || square > least + 1e-12) continue;
      // On a grid, several points are equally near, and the one on the furthest level counts.
      const gap = Math.abs(levelAt(levels, places[i]) - levelAt(levels, places[from]));
      apart = square < least - 1e-12 ? gap : Math.max(apart, gap);
      least = square;
    }
    near += Number(apart <= most);
  }
  return near >= 0.8 * PROBES;
}

/** For each level, the median of the gaps around it. */
function stepsOf(gaps: number[]): number[] {
  const steps: number[] = [];
  const nearby = new Float64Array(2 * STEP_SPAN);
  for (let level = 0; level <= gaps.length; level++) {
    const [first, end] = [Math.max(0, level - STEP_SPAN), Math.min(gaps.length, level + STEP_SPAN)];
    nearby.fill(Infinity);
    for (let k = first; k < end; k++) nearby[k - first] = gaps[k];
    steps.push(nearby.sort()[(end - first - 1) >> 1]);
  }
  return steps;
}

/** Noise-free planes repeat only a few values, among many that stand alone. */
const isRepeated = ({ levels, lone }: Column): boolean => lone < levels.length / 2;

const isGraded = (column: Column): boolean =>
  isRepeated(column) && column.levels.length >= LEVELS.some;

/** The least gap, where that is a step of rounding and no space between shelves. */
function evenStep(glance: Glance, column: Column, columns: Column[]): number {
  const { places, levels, counts, gaps } = column;
  const least = Math.min(...gaps);
  const isLeast = (gap: number): boolean => Math.abs(gap - least) < 0.01 * least;
  const shareOf = ({ gaps }: Column): number => gaps.filter(isLeast).length / gaps.length;
  // A few exact points in whole numbers lie on a grid too, but make no terraces.
  const hasTerraces = gaps.some(
    (gap, k) => isLeast(gap) && Math.min(counts[k], counts[k + 1]) > LEVELS.some,
  );
  if (hasTerraces && columns.some((each) => isLeast(gridStep(each)))) return least;
  if (!isRepeated(column) || isGraded(column)) return 0;
  // A thin cloud has few levels across it. They are rounding where another coordinate is rounded to the same step.
  const shared = columns.some((other) => isGraded(other) && shareOf(other) > 0.5);
  const even = levels.length >= LEVELS.few && shareOf(column) > 0.7;
  return shared || (even && isTerraced(glance, places, levels, 1)) ? least : 0;
}

/** Which of some orthogonal directions are quantised. */
function roundingsAlong(glance: Glance, directions: number[][], tolerance: number): Rounding[] {
  const columns = directions.flatMap((direction) => columnAlong(glance, direction, tolerance));
  const graded = columns.filter(isGraded);
  return columns.flatMap((column) => {
    const { direction, places, levels, counts, gaps } = column;
    const hasSteps =
      isGraded(column) &&
      (graded.length > 1 ||
        levels.length >= LEVELS.many ||
        isTerraced(glance, places, levels, levels.length / 5));
    if (!hasSteps) {
      const step = evenStep(glance, column, columns);
      return step > 0 ? [{ direction, levels: levels.slice(0, 1), steps: [step] }] : [];
    }
    // Between levels that the glance met once or twice lie others that it missed.
    const isSure = (_: number, k: number): boolean =>
      k < gaps.length && Math.min(counts[k], counts[k + 1]) > 2;
    return gaps.filter(isSure).length < LEVELS.few
      ? [{ direction, levels, steps: stepsOf(gaps) }]
      : [{ direction, levels: levels.filter(isSure), steps: stepsOf(gaps.filter(isSure)) }];
  });
}

export const axisRoundings = (glance: Glance): Rounding[] =>
  roundingsAlong(glance, glance.inputAxes, SAME_LEVEL);

/** Rounding along the normal that most of some exact planes share, as where a camera's points have been turned. */
export function obliqueRounding(glance: Glance, normals: number[][]): Rounding[] {
  const some = normals.filter((_, k) => k % (Math.ceil(normals.length / 200) | 0) === 0);
  const alike = (normal: number[]): number[][] =>
    some.filter((other) => Math.abs(dot(normal, other)) > 1 - 1e-6);
  const mode = some
    .map(alike)
    .reduce((best, group) => (group.length > best.length ? group : best), some.slice(0, 0));
  if (mode.length < LEVELS.few || liesAlongAxis(glance, mode[0])) return [];
  const middle = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];
  const median = mode[0].map((_, k) =>
    middle(mode.map((normal) => normal[k] * Math.sign(dot(normal, mode[0])))),
  );
  return roundingsAlong(glance, [median], 5e-5);
}
