import type { ColumnLayout } from './columns/layout.js';
import { noMemory } from './faults.js';
import type { Reading } from './reading.js';
import { type Tag, TAGS } from './columns/tag-names.js';
import type { FileReport, PointFile } from './types.js';

export type ReadPoints = Omit<PointFile, keyof FileReport> & Partial<Record<Tag, Uint8Array>>;

type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

/** Growing arrays for the points that a reader has found. Those that the layout lacks stay empty. */
export class PointSink {
  count = 0;
  positions = new Float64Array(0);
  normals = new Float32Array(0);
  /** As stored: their range is known only at the end. */
  colors = new Float32Array(0);
  labels = new Int32Array(0);
  readonly tags: { tag: Tag; column: number; values: Uint8Array }[] = [];
  private capacity = 0;
  private readonly dim: number;
  private readonly colored: boolean;

  constructor(
    private readonly reading: Reading,
    private readonly layout: ColumnLayout,
  ) {
    this.dim = layout.coordinates.length;
    this.colored = layout.colors !== undefined || layout.packedColor !== undefined;
    for (const tag of TAGS) {
      const column = layout.tags?.[tag];
      if (column !== undefined) this.tags.push({ tag, column, values: new Uint8Array(0) });
    }
  }

  /** Makes room for `more` points. `most` only ever limits the growth, so it may come from a header. */
  reserve(more: number, most = Infinity): void {
    if (this.count + more <= this.capacity) return;
    const capacity = Math.max(this.count + more, Math.min(2 * this.capacity, most));
    const moved = <T extends Numbers>(from: T, to: T): T => {
      to.set(from);
      return to;
    };
    try {
      this.positions = moved(this.positions, new Float64Array(capacity * this.dim));
      if (this.layout.normals)
        this.normals = moved(this.normals, new Float32Array(capacity * this.dim));
      if (this.colored) this.colors = moved(this.colors, new Float32Array(capacity * 3));
      if (this.layout.label !== undefined)
        this.labels = moved(this.labels, new Int32Array(capacity));
      for (const tag of this.tags) tag.values = moved(tag.values, new Uint8Array(capacity));
    } catch (cause) {
      throw noMemory(this.reading.source, capacity, cause);
    }
    this.capacity = capacity;
  }

  /** `fractionalColors`: the colours' type allows them to run from 0 to 1. */
  finish(fractionalColors: boolean): ReadPoints {
    const { count, dim, layout } = this;
    const trimmed = <T extends Numbers>(array: T, width: number): T =>
      count === this.capacity ? array : (array.slice(0, count * width) as T);
    const points: ReadPoints = { positions: trimmed(this.positions, dim), dim };
    if (layout.normals) points.normals = trimmed(this.normals, dim);
    if (this.colored) points.colors = toBytes(this.colors.subarray(0, count * 3), fractionalColors);
    if (layout.label !== undefined) points.labels = trimmed(this.labels, 1);
    for (const { tag, values } of this.tags) points[tag] = trimmed(values, 1);
    return points;
  }
}

/** Files hold colours up to 1, 255 or 65,535, and LAS files often keep 8-bit values in their 16-bit fields. */
function toBytes(colors: Float32Array, fractional: boolean): Uint8Array {
  let top = 0;
  for (let i = 0; i < colors.length && top <= 255; i++) if (colors[i] > top) top = colors[i];
  const [scale, rounding] = top > 255 ? [1 / 256, 0] : [top <= 1 && fractional ? 255 : 1, 0.5];
  const bytes = new Uint8Array(colors.length);
  for (let i = 0; i < colors.length; i++) {
    const value = colors[i] * scale + rounding;
    bytes[i] = value > 255 ? 255 : value > 0 ? value : 0;
  }
  return bytes;
}
