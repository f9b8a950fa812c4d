// Lists on the device, as textures with 1024 texels a row: llvmpipe reads those several times as fast as buffers.
import type { Job } from './job.js';

const ROW = 1024;

/** For `wordAt` in shaders/lib/words.wgsl or, with four words a texel, `tableQuad` in vector.wgsl. Until the job ends. */
export const listTexture = (job: Job, texels: number, words: 1 | 4 = 1): GPUTexture =>
  job.texture(ROW, Math.max(1, Math.ceil(texels / ROW)), words);

export function uploadTable(
  job: Job,
  { buffer, byteOffset, length }: Float32Array | Int32Array | Uint32Array,
  words: 1 | 4 = 4,
): GPUTexture {
  const all = new Uint32Array(buffer, byteOffset, length);
  const texture = listTexture(job, length / words, words);
  const rows = Math.floor(length / words / ROW);
  const whole = rows * words * ROW;
  if (rows > 0) job.writeRows(texture, 0, all.subarray(0, whole));
  if (whole === length) return texture;
  const last = new Uint32Array(words * ROW);
  last.set(all.subarray(whole));
  job.writeRows(texture, rows, last);
  return texture;
}
