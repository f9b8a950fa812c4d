// A cloud on the device: chunks laid out as shaders/lib/point.wgsl says.
// They are textures because llvmpipe reads those many times as fast as storage buffers.
import { HyperplanesError } from '../../errors.js';
import { quadsFor, type Cloud, type PointWriter } from '../cloud.js';
import type { Job } from './job.js';
import type { Runtime } from './runtime.js';

const ROW_POINTS = 1024;
/** 16 MiB. The sides are within every device's limits, and a count of a chunk's points is exact in f32. */
const CHUNK_TEXELS = 2 ** 20;
/** Few enough to stay in the processor's cache on their way up. */
const BLOCK_POINTS = 16 * ROW_POINTS;
/** Browsers stage each upload, so waiting now and then bounds their memory. */
const CHUNKS_IN_FLIGHT = 4;

export interface TextureChunk {
  texture: GPUTexture;
  first: number;
  count: number;
}

/** A texture for this many points, until the job ends. */
export const pointTexture = (job: Job, count: number, dim: number): GPUTexture =>
  job.texture(ROW_POINTS * quadsFor(dim), Math.max(1, Math.ceil(count / ROW_POINTS)));

export class GpuCloud implements Cloud {
  private released = false;

  constructor(
    private readonly runtime: Runtime,
    readonly count: number,
    readonly dim: number,
    private readonly held: TextureChunk[],
  ) {}

  /** The first is the largest. */
  get chunks(): readonly TextureChunk[] {
    if (this.released) throw new HyperplanesError('disposed', 'The cloud has been released');
    return this.held;
  }

  release(): void {
    this.runtime.afterJobs(() => {
      for (const { texture } of this.held.splice(0)) this.runtime.pool.release(texture);
      this.released = true;
    });
  }
}

/** All of a cloud in one texture, until the job ends. */
export function joinedChunks(job: Job, { chunks, count: total, dim }: GpuCloud): GPUTexture {
  if (chunks.length === 1) return chunks[0].texture;
  const joined = pointTexture(job, total, dim);
  for (const { texture, first, count } of chunks)
    job.copyTexture(texture, Math.ceil(count / ROW_POINTS), joined, first / ROW_POINTS);
  return joined;
}

/** Makes the chunks and has `fill` write each. */
export async function buildCloud(
  job: Job,
  count: number,
  dim: number,
  fill: (chunk: TextureChunk) => Promise<void> | void,
): Promise<GpuCloud> {
  const quads = quadsFor(dim);
  const most = 2 ** Math.floor(Math.log2(CHUNK_TEXELS / quads / job.thrift));
  const chunks: TextureChunk[] = [];
  for (let first = 0; first < count; first += most) {
    if (chunks.length > 0 && chunks.length % (CHUNKS_IN_FLIGHT * job.thrift) === 0)
      await job.drain();
    const size = Math.min(most, count - first);
    const chunk = {
      texture: pointTexture(job, size, dim),
      first,
      count: size,
    };
    chunks.push(chunk);
    await fill(chunk);
  }
  await job.collect();
  for (const { texture } of chunks) job.keep(texture);
  return new GpuCloud(job.runtime, count, dim, chunks);
}

export function uploadCloud(
  job: Job,
  count: number,
  dim: number,
  write: PointWriter,
): Promise<GpuCloud> {
  const width = 4 * quadsFor(dim);
  const wholeRows = (points: number): number => Math.ceil(points / ROW_POINTS) * ROW_POINTS;
  const padded = new Float32Array(wholeRows(Math.min(count, BLOCK_POINTS)) * width);
  const fill = (chunk: TextureChunk): void => {
    for (let done = 0; done < chunk.count; done += BLOCK_POINTS) {
      const points = Math.min(BLOCK_POINTS, chunk.count - done);
      write(padded.subarray(0, points * width), chunk.first + done, width);
      job.writeRows(
        chunk.texture,
        done / ROW_POINTS,
        padded.subarray(0, wholeRows(points) * width),
      );
    }
  };
  return buildCloud(job, count, dim, (chunk) => job.guard(() => fill(chunk)));
}

/** Copies packed vectors so that each starts a 4-vector. The gaps are left as they are. */
export function padToQuads(packed: Float32Array, dim: number, out: Float32Array): void {
  const end = packed.length;
  for (let at = 0, put = 0, width = 4 * quadsFor(dim); at < end; at += dim, put += width) {
    for (let k = 0; k < dim; k++) out[put + k] = packed[at + k];
  }
}
