// Where the points' bulk lies and how wide it is. Strays, duplicates and NaN must not sway it.
import { orderStatistic } from '../math/order-statistic.js';
import { stratifiedIndices, type Random } from '../math/random.js';
import type { Mapping } from '../points/chunk.js';
import { flatDimension } from './flat.js';
import type { Probe, Source } from './source.js';

export interface Frame extends Mapping {
  /** The input's rounding step, in units. */
  resolution: number;
}

/** A larger probe is taken only while a smaller one shows fewer than `ENOUGH` distinct points. */
const PROBE_SIZES = [2 ** 11, 2 ** 16, 2 ** 20];
const ENOUGH = 128;
const BULK = 0.98;
/** However few the points, one this many times further out than the median is no part of the bulk. */
const STRAY = 1024;
/** In units. Further out, f32 cannot tell on which side of the bulk a plane through a point passes. */
const LIMIT = 2 ** 24;

/** The indices of up to a probe's worth of distinct, usable points. */
function distinctPoints({ positions }: Probe, dim: number): number[] {
  const words = new Int32Array(positions.buffer, positions.byteOffset, 2 * positions.length);
  const seen = new Map<number, number>();
  const indices: number[] = [];
  for (let at = 0; at < positions.length && indices.length < 4 * PROBE_SIZES[0]; at += dim) {
    if (Number.isNaN(positions[at])) continue;
    let hash = 0;
    for (let k = 2 * at; k < 2 * (at + dim); k++)
      hash = Math.imul((hash ^ (hash >>> 15)) + words[k], 0x2c1b3c6d);
    const other = seen.get((hash >>= 2));
    let same = other !== undefined;
    for (let k = 0; same && k < dim; k++)
      same = positions[(other as number) + k] === positions[at + k];
    if (same) continue;
    seen.set(hash, at);
    indices.push(at / dim);
  }
  return indices;
}

function frameAround({ positions, steps }: Probe, dim: number, indices: number[]): Frame {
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
  const f64Step = Number.EPSILON * Math.max(unit, ...centre.map(Math.abs));
  return { centre, unit, limit: LIMIT, resolution: Math.max(f32Step, f64Step) / unit };
}

/** The frame in which to fit the points, or the reason why no hyperplane can be fitted to them. */
export async function findFrame(source: Source, random: Random): Promise<Frame | string> {
  const { dim, count } = source;
  let probe: Probe;
  let indices: number[];
  let round = 0;
  do {
    probe = await source.probe(stratifiedIndices(count, PROBE_SIZES[round], random));
    indices = distinctPoints(probe, dim);
  } while (indices.length < ENOUGH && count > PROBE_SIZES[round] && ++round < PROBE_SIZES.length);

  if (indices.length < dim) {
    const usable =
      probe.positions.reduce((sum, value) => sum + Number(!Number.isNaN(value)), 0) / dim;
    if (usable >= dim && indices.length === 1) return 'All the points are identical';
    const kind = usable > indices.length ? 'distinct' : 'usable';
    return `Too few points: a hyperplane in ${dim}D needs ${dim}, and the number of ${kind} points is ${indices.length}`;
  }
  const frame = frameAround(probe, dim, indices);
  const spanOf = (some: number[]): number =>
    flatDimension(probe.positions, some, frame, frame.resolution);
  // A few points nearly always settle it.
  if (indices.length > ENOUGH && spanOf(indices.filter((_, n) => n % 16 === 0)) >= dim - 1)
    return frame;
  const span = spanOf(indices);
  if (span >= dim - 1) return frame;
  if (span === 0) return 'All the points are identical, to within rounding';
  return `The points ${span === 1 ? 'are collinear' : `span only ${span} dimensions`}, so no one hyperplane in ${dim}D holds them`;
}
