// Brings a GPUBuffer's points to the host.
import type { GpuKernels } from '../kernels/webgpu/types.js';
import { packedChunk, type Chunk } from '../points/chunk.js';
import type { BufferPoints } from '../types.js';

export async function readChunk(
  gpu: GpuKernels,
  points: BufferPoints,
  indices: Uint32Array,
): Promise<Chunk> {
  const positions = indices.length
    ? await gpu.readBufferPoints(points, indices)
    : new Float32Array();
  return packedChunk(positions, points.dim, { matrix: points.matrix });
}

/** Reads the whole buffer back, `size` points at a time. */
export async function* bufferChunks(
  gpu: GpuKernels,
  points: BufferPoints,
  size: number,
): AsyncGenerator<Chunk> {
  for (let first = 0; first < points.count; first += size) {
    yield readChunk(
      gpu,
      points,
      new Uint32Array(Math.min(size, points.count - first)).map((_, i) => first + i),
    );
  }
}
