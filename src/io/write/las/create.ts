import { viewOf } from '../../read/source.js';
import type { ByteChunks } from '../bytes.js';
import type { Batch, LabelledPoints } from '../labelled.js';
import { FIELD_SIZE, placeFields } from './extra-bytes.js';
import { AT, putText, SOFTWARE } from './layout.js';
import { projectionRecord } from './projection.js';

interface LasBounds {
  /** Of the points with finite coordinates. */
  count: number;
  min: number[];
  max: number[];
  colors: boolean;
}

/** Coordinates are stored as `offset + step * integer`. */
interface Grid {
  step: number;
  offset: number[];
}

const HEADER_SIZE = 375;
/** Point format 0 is this long, and format 2 adds the colour. */
const BASE_SIZE = 20;
const COLOR_SIZE = 6;
const USES_WKT = 16;
const DAY_MS = 86_400_000;
const FIRST_OF_ONE_RETURN = 0b001001;

/**
 * A new LAS 1.4 file, for points that did not come from one. It reads them twice, as the header needs their bounds.
 * Rounding by more than the planes' `noise` is worth a warning.
 */
export async function* createLas(
  points: LabelledPoints,
  noise = Infinity,
  onWarning?: (message: string) => void,
): ByteChunks {
  const found = await survey(points);
  const grid = gridFor(found);
  const lost = points.count - found.count;
  if (lost > 0)
    onWarning?.(
      `LAS cannot hold NaN or infinite coordinates, so ${lost} of the points are left out.`,
    );
  if (grid.step > noise)
    onWarning?.(
      `The points lie so far apart that LAS rounds them to ${grid.step}. PLY keeps every digit.`,
    );
  const { vlr, size } = placeFields(
    !!points.hasDistances,
    BASE_SIZE + (found.colors ? COLOR_SIZE : 0),
  );
  const projection = projectionRecord(points.crs);
  const vlrs = projection ? [vlr, projection.vlr] : [vlr];
  const bytes = header(found, grid, size, vlrs);
  if (projection?.isWkt) bytes[AT.globalEncoding] |= USES_WKT;
  yield* [bytes, ...vlrs];
  for await (const batch of points.read()) yield records(batch, points.dim, grid, size);
}

async function survey(points: LabelledPoints): Promise<LasBounds> {
  const { dim } = points;
  const min = new Float64Array(3).fill(Infinity, 0, dim);
  const max = new Float64Array(3).fill(-Infinity, 0, dim);
  let count = 0;
  let colors = false;
  for await (const batch of points.read()) {
    const { positions } = batch;
    colors ||= batch.colors !== undefined;
    for (let at = 0; at < positions.length; at += dim) {
      if (!isValid(positions, at, dim)) continue;
      count++;
      for (let k = 0; k < dim; k++) {
        if (positions[at + k] < min[k]) min[k] = positions[at + k];
        if (positions[at + k] > max[k]) max[k] = positions[at + k];
      }
    }
  }
  return { count, colors, min: count ? [...min] : [0, 0, 0], max: count ? [...max] : [0, 0, 0] };
}

function isValid(positions: Batch['positions'], at: number, dim: number): boolean {
  return (
    Number.isFinite(positions[at]) &&
    Number.isFinite(positions[at + 1]) &&
    Number.isFinite(positions[at + dim - 1])
  );
}

/** The finest power of ten whose 32-bit multiples reach every point, about a round offset. */
function gridFor({ min, max }: LasBounds): Grid {
  const least = Math.max(
    ...min.map((low, k) => Math.max((max[k] / 2 - low / 2) / 2e9, 1e-15 * Math.abs(low))),
    1e-30,
  );
  const exponent = Math.ceil(Math.log10(least));
  const coarse = exponent + 8;
  return {
    step: Number(`1e${exponent}`),
    offset: min.map((low, k) =>
      Number(`${Math.round((low / 2 + max[k] / 2) / 10 ** coarse)}e${coarse}`),
    ),
  };
}

function header(
  { count, min, max, colors }: LasBounds,
  { step, offset }: Grid,
  size: number,
  vlrs: Uint8Array[],
): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(HEADER_SIZE);
  const view = viewOf(bytes);
  putText(bytes, 0, 4, 'LASF');
  bytes.set([1, 4], AT.version);
  putText(bytes, AT.system, 32, 'OTHER');
  putText(bytes, AT.software, 32, SOFTWARE);
  const now = new Date();
  const year = now.getUTCFullYear();
  view.setUint16(
    AT.creationDay,
    1 + Math.floor((now.getTime() - Date.UTC(year, 0)) / DAY_MS),
    true,
  );
  view.setUint16(AT.creationYear, year, true);
  view.setUint16(AT.headerSize, HEADER_SIZE, true);
  view.setUint32(
    AT.pointOffset,
    vlrs.reduce((sum, { length }) => sum + length, HEADER_SIZE),
    true,
  );
  view.setUint32(AT.vlrCount, vlrs.length, true);
  bytes[AT.pointFormat] = colors ? 2 : 0;
  view.setUint16(AT.recordLength, size, true);
  for (const at of [AT.legacyCount, AT.legacyByReturn])
    view.setUint32(at, count < 2 ** 32 ? count : 0, true);
  for (const at of [AT.count, AT.byReturn]) view.setBigUint64(at, BigInt(count), true);
  for (let k = 0; k < 3; k++) {
    const stored = (value: number): number =>
      Math.round((value - offset[k]) / step) * step + offset[k];
    view.setFloat64(AT.scale + 8 * k, step, true);
    view.setFloat64(AT.offset + 8 * k, offset[k], true);
    view.setFloat64(AT.bounds + 16 * k, stored(max[k]), true);
    view.setFloat64(AT.bounds + 16 * k + 8, stored(min[k]), true);
  }
  return bytes;
}

function records(
  { positions, colors, labels, distances }: Batch,
  dim: number,
  { step, offset }: Grid,
  size: number,
): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(labels.length * size);
  const view = viewOf(bytes);
  let at = 0;
  for (let i = 0; i < labels.length; i++) {
    if (!isValid(positions, i * dim, dim)) continue;
    for (let k = 0; k < dim; k++)
      view.setInt32(at + 4 * k, Math.round((positions[i * dim + k] - offset[k]) / step), true);
    bytes[at + 14] = FIRST_OF_ONE_RETURN;
    if (colors)
      for (let k = 0; k < 3; k++)
        view.setUint16(at + BASE_SIZE + 2 * k, colors[3 * i + k] * 257, true);
    view.setInt32(at + size - (distances ? 2 : 1) * FIELD_SIZE, labels[i], true);
    if (distances) view.setFloat32(at + size - FIELD_SIZE, distances[i], true);
    at += size;
  }
  return bytes.subarray(0, at);
}
