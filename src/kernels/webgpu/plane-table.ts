// Packs planes for shaders/lib/planes.wgsl.
import { dot } from '../../manifold/vector.js';
import type { Plane } from '../kernels.js';
import { axesOf } from '../moment-sums.js';
import { quadsFor } from '../cloud.js';
import type { Job } from './job.js';

/** The 16 KiB that every device allows a uniform, and also the width of the texture. */
export const UNIFORM_QUADS = 1024;

export interface PlaneTable {
  /** The `planeTable` binding. */
  planeTable: GPUBuffer | GPUTexture;
  parameters: { dim: number; attributeQuads: number; tableInTexture: boolean };
}

/** `attributes` holds equally many numbers for each plane, which the shader reads with `planeAttributes`. */
export function uploadPlanes(
  job: Job,
  dim: number,
  planes: readonly Plane[],
  attributes: readonly number[][] = [],
): PlaneTable {
  const quads = quadsFor(dim);
  const equationQuads = quadsFor(dim + 1);
  const attributeQuads = quadsFor(attributes[0]?.length ?? 0);
  const recordQuads = equationQuads + dim * quads + attributeQuads;
  const rows = Math.max(1, Math.ceil((planes.length * recordQuads) / UNIFORM_QUADS));
  const table = new Float32Array(4 * UNIFORM_QUADS * rows);
  planes.forEach((plane, j) => {
    const [normal, ...tangents] = axesOf(plane);
    table.set([...normal, dot(normal, plane.origin)], 4 * j * recordQuads);
    const vectors = [plane.origin, ...tangents, attributes[j] ?? []];
    vectors.forEach((vector, k) =>
      table.set(vector, 4 * (j * recordQuads + equationQuads + k * quads)),
    );
  });
  const parameters = { dim, attributeQuads, tableInTexture: rows > 1 };
  if (rows === 1) return { planeTable: job.upload(table), parameters };
  const planeTable = job.texture(UNIFORM_QUADS, rows);
  job.writeRows(planeTable, 0, table);
  return { planeTable, parameters };
}

/** The loop iterations of one `loadPoint` or `signedDistance`, with the turn of the loop that calls it. */
export function distanceIterations(dim: number): number {
  return quadsFor(dim) + 2;
}
