// Where the points' bulk lies and how wide it is. Strays, duplicates and NaN must not sway it.
import { stratifiedIndices, type Random } from '../math/random.js';
import type { Mapping } from '../points/chunk.js';
import { surveyProbe } from './compiled.js';
import { flatDimension } from './flat.js';
import type { Bulk } from './probe.js';
import type { Probe, Source } from './source.js';

export interface Frame extends Mapping {
  /** The input's rounding step, in units. */
  resolution: number;
}

/** A larger probe is taken only while a smaller one shows fewer than `ENOUGH` distinct points. */
const PROBE_SIZES = [2 ** 11, 2 ** 16, 2 ** 20];
const ENOUGH = 128;
/** In units. Further out, f32 cannot tell on which side of the bulk a plane through a point passes. */
const LIMIT = 2 ** 24;

/** The frame in which to fit the points, or the reason why no hyperplane can be fitted to them. */
export async function findFrame(source: Source, random: Random): Promise<Frame | string> {
  const { dim, count } = source;
  let probe: Probe;
  let indices: number[];
  let bulk: Bulk | undefined;
  let round = 0;
  do {
    probe = await source.probe(stratifiedIndices(count, PROBE_SIZES[round], random));
    const { buffer, byteOffset, length } = probe.positions;
    ({ indices, bulk } = surveyProbe(probe, new Int32Array(buffer, byteOffset, 2 * length), dim));
  } while (indices.length < ENOUGH && count > PROBE_SIZES[round] && ++round < PROBE_SIZES.length);

  if (!bulk) {
    const usable =
      probe.positions.reduce((sum, value) => sum + Number(!Number.isNaN(value)), 0) / dim;
    if (usable >= dim && indices.length === 1) return 'All the points are identical';
    const kind = usable > indices.length ? 'distinct' : 'usable';
    return `Too few points: a hyperplane in ${dim}D needs ${dim}, and the number of ${kind} points is ${indices.length}`;
  }
  const frame = { ...bulk, limit: LIMIT };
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
