// Lists on the device, as textures with 1024 texels a row: llvmpipe reads those several times as fast as buffers.
import type { Job } from './job.js';

const ROW = 1024;

/** For `wordAt` in shaders/lib/words.wgsl or, with four words a texel, `tableQuad` in vector.wgsl. Until the job ends. */
export const listTexture = (job: Job, texels: number, words: 1 | 4 = 1): GPUTexture =>
  job.texture(ROW, Math.max(1, Math.ceil(texels / ROW)), words);

type Words = Float32Array | Int32Array | Uint32Array;

export function writeTable(
  job: Job,
  texture: GPUTexture,
  { buffer, byteOffset, length }: Words,
): void {
  const all = new Uint32Array(buffer, byteOffset, length);
  const row = ROW * (texture.format === 'r32uint' ? 1 : 4);
  const rows = Math.floor(length / row);
  if (rows > 0) job.writeRows(texture, 0, all.subarray(0, rows * row));
  if (rows * row === length) return;
  const last = new Uint32Array(row);
  last.set(all.subarray(rows * row));
  job.writeRows(texture, rows, last);
}

export function uploadTable(job: Job, table: Words, words: 1 | 4 = 4): GPUTexture {
  return job.guard(() => {
    const texture = listTexture(job, table.length / words, words);
    writeTable(job, texture, table);
    return texture;
  });
}

/** For shaders/lib/couples.wgsl, until the job ends. */
export const coupleTexture = (job: Job, couples: number): GPUTexture =>
  listTexture(job, couples / 2, 4);

/** Couples that shaders write to a buffer, and read from `texture` once they have been `copied`. */
export class Relay {
  readonly buffer: GPUBuffer;
  private readonly rows: number;

  constructor(
    private readonly job: Job,
    couples: number,
    private readonly texture = coupleTexture(job, couples),
  ) {
    this.rows = Math.max(1, Math.ceil(couples / 2 / ROW));
    this.buffer = job.scratch(16 * ROW * this.rows);
  }

  copied(): GPUTexture {
    this.job.copyRows(this.buffer, this.texture, this.rows);
    return this.texture;
  }
}
