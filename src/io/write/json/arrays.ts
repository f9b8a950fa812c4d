// Per-point arrays as little-endian base64: a fraction of the size of JSON numbers, and one call to open in NumPy.
import { viewOf } from '../../read/source.js';
import { utf8, type ByteChunks } from '../bytes.js';

interface ElementType {
  size: number;
  get(view: DataView, at: number): number;
  set(view: DataView, at: number, value: number): void;
}

const TYPES = {
  int8: {
    size: 1,
    get: (view, at) => view.getInt8(at),
    set: (view, at, value) => view.setInt8(at, value),
  },
  int16: {
    size: 2,
    get: (view, at) => view.getInt16(at, true),
    set: (view, at, value) => view.setInt16(at, value, true),
  },
  int32: {
    size: 4,
    get: (view, at) => view.getInt32(at, true),
    set: (view, at, value) => view.setInt32(at, value, true),
  },
  float32: {
    size: 4,
    get: (view, at) => view.getFloat32(at, true),
    set: (view, at, value) => view.setFloat32(at, value, true),
  },
} satisfies Record<string, ElementType>;

export interface StoredArray {
  type: keyof typeof TYPES;
  base64: string;
}

/** A multiple of three, so that only the last block is padded, and few enough bytes to pass as arguments. */
const BLOCK = 3 * 2048;

/** The JSON of a `StoredArray`. */
export async function* encodeArray(
  values: Int32Array | Float32Array,
  type: StoredArray['type'],
): ByteChunks {
  const { size, set } = TYPES[type];
  let text = `{ "type": "${type}", "base64": "`;
  for (let start = 0; start < values.length; start += BLOCK) {
    const block = values.subarray(start, start + BLOCK);
    const bytes = new Uint8Array(block.length * size);
    const view = viewOf(bytes);
    for (let i = 0; i < block.length; i++) set(view, i * size, block[i]);
    text += btoa(Reflect.apply(String.fromCharCode, undefined, bytes));
    if (text.length < 1 << 20) continue;
    yield utf8(text);
    text = '';
  }
  yield utf8(`${text}" }`);
}

/** The values, or undefined unless the text is the base64 of exactly `length` of them. */
export function decodeArray<T extends Int32Array | Float32Array>(
  { type, base64 }: StoredArray,
  length: number,
  Values: new (length: number) => T,
): T | undefined {
  const { size, get } = TYPES[type];
  if (
    base64.length !== 4 * Math.ceil((length * size) / 3) ||
    /[^A-Za-z0-9+/=]|=[^=]|===/.test(base64)
  )
    return undefined;
  const values = new Values(length);
  const bytes = new Uint8Array(BLOCK * size);
  const view = viewOf(bytes);
  for (let start = 0; start < length; start += BLOCK) {
    const count = Math.min(BLOCK, length - start);
    const binary = atob(base64.slice((start / 3) * size * 4, ((start + BLOCK) / 3) * size * 4));
    if (binary.length !== count * size) return undefined;
    for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
    for (let i = 0; i < count; i++) values[start + i] = get(view, i * size);
  }
  return values;
}
