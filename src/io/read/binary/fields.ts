// Columns of numbers in binary records.

/** Signed, unsigned or floating, then the size in bytes. */
export type ScalarType = 'i1' | 'u1' | 'i2' | 'u2' | 'i4' | 'u4' | 'i8' | 'u8' | 'f2' | 'f4' | 'f8';

/** Value `i` lies at byte `at + i * stride` of a block, and means `stored * scale + shift`. */
export interface Field {
  name: string;
  type: ScalarType;
  at: number;
  stride: number;
  scale?: number;
  shift?: number;
  /** Only these bits of a byte, counted from the lowest. */
  bits?: { first: number; count: number };
}

export const sizeOf = (type: ScalarType): number => Number(type[1]);

export const scalarType = (code: string): ScalarType | undefined =>
  /^([iu][1248]|f[248])$/.test(code) ? (code as ScalarType) : undefined;

/** Lays fields one after another in a record. Those with no type are padding of `size` bytes. */
export function packFields(parts: readonly { name: string; type?: ScalarType; size?: number }[]): {
  fields: Field[];
  recordLength: number;
} {
  const fields: Field[] = [];
  let recordLength = 0;
  for (const { name, type, size } of parts) {
    if (type) fields.push({ name, type, at: recordLength, stride: 0 });
    recordLength += size ?? (type ? sizeOf(type) : 0);
  }
  return { fields: fields.map((field) => ({ ...field, stride: recordLength })), recordLength };
}

function halfToNumber(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? (1 + fraction) * 2 ** (exponent - 15)
        : fraction * 2 ** -14;
  return bits >> 15 ? -size : size;
}

export function readScalar(view: DataView, at: number, type: ScalarType, little: boolean): number {
  switch (type) {
    case 'u1':
      return view.getUint8(at);
    case 'u2':
      return view.getUint16(at, little);
    case 'i4':
      return view.getInt32(at, little);
    case 'u4':
      return view.getUint32(at, little);
    case 'i1':
      return view.getInt8(at);
    case 'i2':
      return view.getInt16(at, little);
    case 'f4':
      return view.getFloat32(at, little);
    case 'f8':
      return view.getFloat64(at, little);
    case 'i8':
      return Number(view.getBigInt64(at, little));
    case 'u8':
      return Number(view.getBigUint64(at, little));
    case 'f2':
      return halfToNumber(view.getUint16(at, little));
  }
}

type Numbers = Float64Array | Float32Array | Int32Array;

/** Copies `count` values of a field to `out[to]`, `out[to + step]` and so on. */
export function gather(
  view: DataView,
  field: Field,
  little: boolean,
  count: number,
  out: Numbers,
  to: number,
  step: number,
): void {
  const { type, stride, bits, scale = 1, shift = 0 } = field;
  const end = to + count * step;
  const plain = scale === 1 && shift === 0;
  let at = field.at;
  // The usual types have loops of their own, which compile to plain loads.
  if (bits)
    for (; to < end; to += step, at += stride)
      out[to] = (view.getUint8(at) >> bits.first) & ((1 << bits.count) - 1);
  else if (type === 'f4' && plain)
    for (; to < end; to += step, at += stride) out[to] = view.getFloat32(at, little);
  else if (type === 'f8' && plain)
    for (; to < end; to += step, at += stride) out[to] = view.getFloat64(at, little);
  else if (type === 'i4')
    for (; to < end; to += step, at += stride) out[to] = view.getInt32(at, little) * scale + shift;
  else if (type === 'u1' && plain)
    for (; to < end; to += step, at += stride) out[to] = view.getUint8(at);
  else if (type === 'u2' && plain)
    for (; to < end; to += step, at += stride) out[to] = view.getUint16(at, little);
  else
    for (; to < end; to += step, at += stride)
      out[to] = readScalar(view, at, type, little) * scale + shift;
}

/** Fills `out` with a field of small whole numbers. It is apart from `gather`, which slows with each type of array that it sees. */
export function gatherBytes(view: DataView, field: Field, little: boolean, out: Uint8Array): void {
  const { at, stride, bits } = field;
  if (!bits) {
    const values = new Float64Array(out.length);
    gather(view, field, little, out.length, values, 0, 1);
    return out.set(values);
  }
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const [first, mask] = [bits.first, (1 << bits.count) - 1];
  for (let i = 0, from = at; i < out.length; i++, from += stride)
    out[i] = (bytes[from] >> first) & mask;
}
