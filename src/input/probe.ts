// What a few of a cloud's points say of where its bulk lies.
import { orderStatistic } from '../math/order-statistic.js';
import type { Dim } from '../portable.js';
import type { Probe } from './source.js';

const MOST_DISTINCT = 2 ** 13;
const BULK = 0.98;
/** However few the points, one this many times further out than the median is no part of the bulk. */
const STRAY = 1024;

/** The indices of some distinct, usable points. `words` are the bits of their positions. */
function distinctPoints({ positions }: Probe, words: Int32Array, dim: Dim): number[] {
  const slots = new Int32Array(2 * MOST_DISTINCT).fill(-1);
  const indices: number[] = [];
  const isSame = (a: number, b: number): boolean => {
    for (let k = 0; k < dim; k++) if (positions[a + k] !== positions[b + k]) return false;
    return true;
  };
  for (let at = 0; at < positions.length && indices.length < MOST_DISTINCT; at += dim) {
    if (Number.isNaN(positions[at])) continue;
    let hash = 0;
    for (let k = 0; k < 2 * dim; k++)
      hash = Math.imul((hash ^ (hash >>> 15)) + words[2 * at + k], 0x2c1b3c6d);
    let slot = (hash >>> 8) % slots.length;
    while (slots[slot] >= 0 && !isSame(slots[slot], at)) slot = (slot + 1) % slots.length;
    if (slots[slot] >= 0) continue;
    slots[slot] = at;
    indices.push(at / dim);
  }
  return indices;
}

export interface Bulk {
  centre: number[];
  unit: number;
  /** The input's rounding step, in units. */
  resolution: number;
}

function bulkAround({ positions, steps }: Probe, dim: Dim, indices: number[]): Bulk {
  const values = new Float64Array(indices.length);
  const radii = new Float64Array(indices.length);
  const middle = indices.length >> 1;
  const centre = Array.from({ length: dim }, (_, k) => {
    for (let n = 0; n < values.length; n++) values[n] = positions[indices[n] * dim + k];
    const median = orderStatistic(values, middle);
    for (let n = 0; n < values.length; n++)
      radii[n] = Math.max(radii[n], Math.abs(positions[indices[n] * dim + k] - median));
    return median;
  });
  values.set(radii);
  const furthest = STRAY * orderStatistic(values, middle);
  const near = radii.filter((radius) => radius <= furthest).length;
  const edge = orderStatistic(values, Math.min(near - 1, Math.ceil(BULK * (values.length - 1))));
  // A power of two scales without rounding.
  const unit = 2 ** Math.min(1000, Math.max(-1000, Math.ceil(Math.log2(edge))));
  const bulk = indices.filter((_, n) => radii[n] <= edge);
  const single = bulk.filter((i) => steps[i] > 0);
  const f32Step =
    2 * single.length > bulk.length ? single.reduce((most, i) => Math.max(most, steps[i]), 0) : 0;
  const f64Step =
    Number.EPSILON * centre.reduce((most, value) => Math.max(most, Math.abs(value)), unit);
  return { centre, unit, resolution: Math.max(f32Step, f64Step) / unit };
}

/** The indices of the probe's distinct points and, if they are enough for a hyperplane, their bulk. */
export function surveyProbe(
  probe: Probe,
  words: Int32Array,
  dim: Dim,
): { indices: number[]; bulk?: Bulk } {
  const indices = distinctPoints(probe, words, dim);
  return { indices, bulk: indices.length < dim ? undefined : bulkAround(probe, dim, indices) };
}
