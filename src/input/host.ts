import type { Sample } from '../methods/problem.js';
import type { Kernels, PointWriter } from '../kernels/kernels.js';
import {
  copyNormals,
  copyIncluded,
  copySteps,
  UNMAPPED,
  type Chunk,
  type Mapping,
  type Span,
} from '../points/chunk.js';
import type { Loaded, Probe, Source } from './source.js';

/** Chunks in host memory as one cloud or, with `rows`, only those of their points. Nothing is copied ahead of need. */
export class HostSource implements Source {
  readonly dim: number;
  readonly count: number;
  /** Each chunk's first row, and last the number of rows. */
  private readonly starts = [0];

  constructor(
    private readonly kernels: Kernels,
    private readonly chunks: readonly Chunk[],
    private readonly rows?: Uint32Array,
  ) {
    for (const [c, { count }] of chunks.entries()) this.starts.push(this.starts[c] + count);
    this.dim = chunks[0].dim;
    this.count = rows ? rows.length : this.starts[chunks.length];
  }

  async probe(indices: Uint32Array): Promise<Probe> {
    const probe = {
      positions: new Float64Array(indices.length * this.dim),
      steps: new Float32Array(indices.length),
    };
    for (const span of this.spansOf(this.rowsOf(indices))) {
      copyIncluded(span, UNMAPPED, probe.positions.subarray(span.from * this.dim));
      copySteps(span, probe.steps.subarray(span.from));
    }
    return probe;
  }

  async take(indices: Uint32Array, mapping: Mapping): Promise<Sample> {
    const positions = new Float64Array(indices.length * this.dim);
    const normals = this.chunks.every((chunk) => chunk.normals || !chunk.count)
      ? new Float32Array(positions.length)
      : undefined;
    for (const span of this.spansOf(this.rowsOf(indices))) {
      copyIncluded(span, mapping, positions.subarray(span.from * this.dim));
      if (normals) copyNormals(span, normals.subarray(span.from * this.dim));
    }
    return { positions, normals };
  }

  /** A view of some points as the caller gave them, if they lie packed and nothing is to be done to them. */
  packed(first: number, count: number): Float32Array | Float64Array | undefined {
    const c = this.chunkAt(first);
    const { positions, dim, stride, offset, matrix, excluded } = this.chunks[c];
    if (this.rows || matrix || excluded || stride !== dim || first + count > this.starts[c + 1])
      return undefined;
    const at = offset + dim * (first - this.starts[c]);
    return positions.subarray(at, at + dim * count);
  }

  /** `onInvalid` is as in `copyPoints`. */
  writer(mapping: Mapping, onInvalid?: (row: number) => void): PointWriter {
    const { rows } = this;
    return (out, first, width) => {
      const end = first + out.length / width;
      let put = 0;
      for (const span of rows
        ? this.spansOf(rows.subarray(first, end))
        : this.spansBetween(first, end)) {
        copyIncluded(span, mapping, out.subarray(put), onInvalid, width);
        put += (span.to - span.from) * width;
      }
    };
  }

  /** `through` may change the points on their way. */
  async load(
    mapping: Mapping,
    through = (write: PointWriter): PointWriter => write,
  ): Promise<Loaded> {
    let invalid = 0;
    // The kernels may ask for a range twice, so each invalid point is ticked off.
    let ticks: Uint8Array | undefined;
    const tick = (row: number): void => {
      ticks ??= new Uint8Array(Math.ceil(this.starts[this.chunks.length] / 8));
      if (!(ticks[row >>> 3] & (1 << (row & 7)))) invalid++;
      ticks[row >>> 3] |= 1 << (row & 7);
    };
    const write = through(this.writer(mapping, tick));
    const cloud = await this.kernels.load(this.count, this.dim, write, true);
    return { cloud, invalid };
  }

  private rowsOf(indices: Uint32Array): Uint32Array {
    const { rows } = this;
    return rows ? indices.map((index) => rows[index]) : indices;
  }

  private chunkAt(row: number): number {
    let [low, high] = [0, this.chunks.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= row) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Cuts rows, in any order, into runs that lie in one chunk. */
  private *spansOf(rows: Uint32Array): Generator<Span> {
    for (let from = 0; from < rows.length;) {
      const c = this.chunkAt(rows[from]);
      const [base, end] = [this.starts[c], this.starts[c + 1]];
      let to = this.chunks.length === 1 ? rows.length : from + 1;
      while (to < rows.length && rows[to] >= base && rows[to] < end) to++;
      yield { chunk: this.chunks[c], from, to, rows, base };
      from = to;
    }
  }

  private *spansBetween(first: number, end: number): Generator<Span> {
    for (let c = this.chunkAt(first); c < this.chunks.length && this.starts[c] < end; c++) {
      const base = this.starts[c];
      yield {
        chunk: this.chunks[c],
        from: Math.max(first - base, 0),
        to: Math.min(end, this.starts[c + 1]) - base,
        base,
      };
    }
  }
}
