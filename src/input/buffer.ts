import type { Sample } from '../methods/problem.js';
import type { GpuKernels } from '../kernels/webgpu/types.js';
import type { BufferPoints } from '../types.js';
import {
  copyPoints,
  copySteps,
  packedChunk,
  UNMAPPED,
  wholeSpan,
  type Chunk,
  type Mapping,
} from '../points/chunk.js';
import { readChunk } from './buffer-chunks.js';
import type { Selection } from './selection.js';
import type { Loaded, Probe, Source } from './source.js';

/** Points that are already on the device. Only samples of them come to the host. */
export class BufferSource implements Source {
  readonly dim: number;
  readonly count: number;

  constructor(
    private readonly gpu: GpuKernels,
    private readonly points: BufferPoints,
    private readonly selection: Selection,
  ) {
    this.dim = points.dim;
    this.count = points.count;
  }

  async probe(indices: Uint32Array): Promise<Probe> {
    const span = wholeSpan(await readChunk(this.gpu, this.points, indices));
    const probe = {
      positions: new Float64Array(indices.length * this.dim),
      steps: new Float32Array(indices.length),
    };
    copyPoints(span, UNMAPPED, probe.positions);
    copySteps(span, probe.steps);
    this.selection.blank(probe.positions, indices);
    return probe;
  }

  async take(indices: Uint32Array, mapping: Mapping): Promise<Sample> {
    const { positions } = await this.probe(indices);
    copyPoints(wholeSpan(packedChunk(positions, this.dim)), mapping, positions);
    return { positions };
  }

  async load({ centre, unit, limit }: Mapping): Promise<Loaded> {
    const { clip, subset } = this.selection;
    const cloud = await this.gpu.loadBuffer(this.points, {
      centre: centre.slice(0, this.dim),
      unit,
      limit,
      clip,
      subset,
    });
    return { cloud, invalid: cloud.invalid };
  }

  /** The usable points alone, brought to the host, unless there are more than `most`. */
  async extract(
    most: number,
  ): Promise<{ chunk: Chunk; rows: Uint32Array; invalid: number } | undefined> {
    const { cloud, invalid } = await this.load(UNMAPPED);
    // Any plane with no cut labels exactly the usable points.
    const origin = new Array<number>(this.dim).fill(0);
    const { labels } = await this.gpu
      .assignNearest(cloud, [{ normal: origin.with(0, 1), origin }], Infinity)
      .finally(() => cloud.release());
    const found = new Uint32Array(Math.min(this.count, most + 1));
    let size = 0;
    for (let i = 0; i < labels.length && size <= most; i++) if (labels[i] >= 0) found[size++] = i;
    const rows = found.subarray(0, size);
    return size > most
      ? undefined
      : { chunk: await readChunk(this.gpu, this.points, rows), rows, invalid };
  }
}
