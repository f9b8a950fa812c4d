import type { Job } from './job.js';

const ROW_WORDS = 4 * 1024;

/** A texture for `tableQuad` in shaders/lib/vector.wgsl, until the job ends. llvmpipe reads it three times as fast as a buffer. */
export function uploadTable(job: Job, words: Float32Array): GPUTexture {
  const rows = Math.floor(words.length / ROW_WORDS);
  const texture = job.texture(ROW_WORDS / 4, rows + 1);
  if (rows > 0) job.writeRows(texture, 0, words.subarray(0, rows * ROW_WORDS));
  const last = new Float32Array(ROW_WORDS);
  last.set(words.subarray(rows * ROW_WORDS));
  job.writeRows(texture, rows, last);
  return texture;
}
