// The only loops that read the caller's arrays. They run over every point, so they are kept tight.
import { MOST_DIM } from '../manifold/vector.js';
import { IDENTITY, inverseRows, stretch } from './affine.js';

/** Checked `Points`. */
export interface Chunk {
  positions: Float32Array | Float64Array;
  dim: number;
  count: number;
  stride: number;
  offset: number;
  normals?: Float32Array | Float64Array;
  matrix?: ArrayLike<number>;
  excluded?: Uint8Array;
}

/** A point `x` goes to `(x - centre) / unit`, or to NaN where its coordinates' magnitudes then sum to `limit` or more. */
export interface Mapping {
  centre: readonly number[];
  unit: number;
  limit: number;
}

/** Points `from` to `to` of a chunk or, with `rows`, the points `rows[from] - base` and so on. */
export interface Span {
  chunk: Chunk;
  from: number;
  to: number;
  rows?: Uint32Array;
  base: number;
}

/** Turns the span's point `i` into NaN. */
type Blank = (i: number) => void;

export const UNMAPPED: Mapping = {
  centre: new Array<number>(MOST_DIM).fill(0),
  unit: 1,
  limit: Infinity,
};

export function packedChunk(
  positions: Float32Array | Float64Array,
  dim: number,
  more?: Partial<Chunk>,
): Chunk {
  return { positions, dim, count: positions.length / dim, stride: dim, offset: 0, ...more };
}

export function wholeSpan(chunk: Chunk): Span {
  return { chunk, from: 0, to: chunk.count, base: 0 };
}

/** Writes the span's points to `out`, `width` apart. `onInvalid` hears the row of each that has a NaN or infinite coordinate. */
export function copyPoints(
  span: Span,
  mapping: Mapping,
  out: Float32Array | Float64Array,
  onInvalid?: (row: number) => void,
  width = span.chunk.dim,
): void {
  const {
    chunk: { positions, dim, stride, offset },
    from,
    to,
    rows,
    base,
  } = span;
  const blank = (i: number): void => {
    const point = rows ? rows[i] - base : i;
    let finite = true;
    for (let k = 0; k < dim; k++) {
      out[(i - from) * width + k] = NaN;
      finite &&= Number.isFinite(positions[offset + point * stride + k]);
    }
    if (!finite) onInvalid?.(base + point);
  };
  if (dim === 3 && rows) return copyRows3(span, mapping, out, width, blank);
  if (dim === 3)
    return (span.chunk.matrix || positions.length >= 2 ** 31 ? transform3 : copy3)(
      span,
      mapping,
      out,
      width,
      blank,
    );
  const { centre, unit, limit } = mapping;
  const scale = 1 / unit;
  for (let i = from, put = 0; i < to; i++, put += width) {
    const at = offset + (rows ? rows[i] - base : i) * stride;
    let size = 0;
    for (let k = 0; k < dim; k++)
      size += Math.abs((out[put + k] = (positions[at + k] - centre[k]) * scale));
    if (!(size < limit)) blank(i);
  }
}

/** As `copyPoints`, for a fit: the chunk's excluded points become NaN too, without counting as invalid. */
export const copyIncluded: typeof copyPoints = (
  span,
  mapping,
  out,
  onInvalid,
  width = span.chunk.dim,
) => {
  copyPoints(span, mapping, out, onInvalid, width);
  const {
    chunk: { excluded, dim },
    from,
    to,
    rows,
    base,
  } = span;
  if (!excluded) return;
  for (let i = from, put = 0; i < to; i++, put += width)
    if (excluded[rows ? rows[i] - base : i]) for (let k = 0; k < dim; k++) out[put + k] = NaN;
};

/** The common case. `| 0` spares the overflow checks, which otherwise take a third of the time. */
function copy3(
  span: Span,
  { centre, unit, limit }: Mapping,
  out: Float32Array | Float64Array,
  width: number,
  blank: Blank,
): void {
  const {
    chunk: { positions, stride, offset },
    from,
    to,
  } = span;
  // From a typed array, so that the compiler knows them for plain numbers.
  const constants = Float64Array.of(centre[0], centre[1], centre[2], 1 / unit, limit);
  const cx = constants[0],
    cy = constants[1],
    cz = constants[2],
    scale = constants[3],
    most = constants[4];
  const end = (width * (to - from)) | 0,
    step = stride | 0,
    gap = width | 0;
  for (
    let put = 0, at = (offset + from * stride) | 0;
    put < end;
    put = (put + gap) | 0, at = (at + step) | 0
  ) {
    const x = (positions[at] - cx) * scale;
    const y = (positions[(at + 1) | 0] - cy) * scale;
    const z = (positions[(at + 2) | 0] - cz) * scale;
    out[put] = x;
    out[(put + 1) | 0] = y;
    out[(put + 2) | 0] = z;
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) < most)) blank(from + put / gap);
  }
}

/** Few enough to stay in the processor's cache. */
const GATHERED = 1024;
const gathered = new Float64Array(3 * GATHERED);

/** Scattered reads overlap only in a loop that does nothing else. */
function gather3(
  { chunk: { positions, stride, offset }, base }: Span,
  rows: Uint32Array,
  into: Float64Array,
): void {
  for (let i = 0, put = 0, start = offset - base * stride; i < rows.length; i++, put += 3) {
    const at = start + rows[i] * stride;
    into[put] = positions[at];
    into[put + 1] = positions[at + 1];
    into[put + 2] = positions[at + 2];
  }
}

function copyRows3(
  span: Span,
  mapping: Mapping,
  out: Float32Array | Float64Array,
  width: number,
  blank: Blank,
): void {
  const { matrix } = span.chunk;
  const chunk = packedChunk(gathered, 3, { matrix });
  for (let first = span.from; first < span.to; first += GATHERED) {
    const rows = (span.rows as Uint32Array).subarray(first, Math.min(span.to, first + GATHERED));
    gather3(span, rows, gathered);
    const some = { chunk, from: 0, to: rows.length, base: 0 };
    (matrix ? transform3 : copy3)(
      some,
      mapping,
      out.subarray((first - span.from) * width),
      width,
      (i) => blank(first + i),
    );
  }
}

function transform3(
  span: Span,
  { centre, unit, limit }: Mapping,
  out: Float32Array | Float64Array,
  width: number,
  blank: Blank,
): void {
  const {
    chunk: { positions, stride, offset, matrix = IDENTITY },
    from,
    to,
  } = span;
  const m = new Float64Array(16);
  for (let k = 0; k < 15; k++) m[k] = (matrix[k] - (k >= 12 ? centre[k - 12] : 0)) / unit;
  for (let i = from, put = 0; i < to; i++, put += width) {
    const at = offset + i * stride;
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    const u = m[0] * x + m[4] * y + m[8] * z + m[12];
    const v = m[1] * x + m[5] * y + m[9] * z + m[13];
    const w = m[2] * x + m[6] * y + m[10] * z + m[14];
    out[put] = u;
    out[put + 1] = v;
    out[put + 2] = w;
    if (!(Math.abs(u) + Math.abs(v) + Math.abs(w) < limit)) blank(i);
  }
}

/** Packs the span's normals into `out`, turned as the points are. */
export function copyNormals(
  { chunk: { normals, dim, matrix }, from, to, rows, base }: Span,
  out: Float32Array,
): void {
  if (!normals) return;
  const inverse = matrix && inverseRows(matrix);
  for (let i = from, put = 0; i < to; i++, put += dim) {
    const at = (rows ? rows[i] - base : i) * dim;
    for (let k = 0; k < dim; k++) {
      out[put + k] = inverse
        ? inverse[0][k] * normals[at] +
          inverse[1][k] * normals[at + 1] +
          inverse[2][k] * normals[at + 2]
        : normals[at + k];
    }
    if (!inverse) continue;
    const length = Math.sqrt(out[put] ** 2 + out[put + 1] ** 2 + out[put + 2] ** 2);
    for (let k = 0; k < 3; k++) out[put + k] /= length;
  }
}

/** For each point, the f32 rounding step at its magnitude, after the matrix; 0 where it holds more than f32 can. */
export function copySteps(
  { chunk: { positions, dim, stride, offset, matrix }, from, to, rows, base }: Span,
  out: Float32Array,
): void {
  const scale = 2 ** -23 * (matrix ? stretch(matrix) : 1);
  for (let i = from; i < to; i++) {
    const at = offset + (rows ? rows[i] - base : i) * stride;
    let magnitude = 0;
    for (let k = 0; k < dim; k++) {
      const value = positions[at + k];
      magnitude = Math.fround(value) === value ? Math.max(magnitude, Math.abs(value)) : NaN;
    }
    out[i - from] = magnitude > 0 ? scale * 2 ** Math.floor(Math.log2(magnitude)) : 0;
  }
}
