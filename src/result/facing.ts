// Which way each normal should point, where the caller has said.
import { samplePlanes } from '../geometry/compiled.js';
import type { Mapping } from '../points/chunk.js';
import type { Source } from '../input/source.js';
import { addScaled, dot, scaled } from '../manifold/vector.js';
import type { FitOptions } from '../types.js';
import type { Labelled } from './labelled.js';

/** How many of a plane's points vote with their normals. */
const VOTERS = 63;

interface Voters {
  source: Source;
  mapping: Mapping;
  /** Of the source's points, and how many each plane has. */
  labels: Int32Array;
  counts: ArrayLike<number>;
}

/** For each plane, a direction that its normal should have a positive part along. A zero leaves it to the sign rule. */
export async function facingHints(
  { planes }: Labelled,
  { source, mapping, labels, counts }: Voters,
  { viewpoint, followNormals, seed = 0 }: FitOptions,
): Promise<number[][] | undefined> {
  if (viewpoint) {
    const sensor = scaled(addScaled(viewpoint, mapping.centre, -1), 1 / mapping.unit);
    return planes.map(({ origin }) => addScaled(sensor, origin, -1));
  }
  if (!followNormals) return undefined;
  const { dim } = source;
  const wanted = planes.map(() => VOTERS);
  const { indices, members } = samplePlanes(labels, Array.from(counts), seed, wanted);
  const { normals } = await source.take(indices, mapping);
  return planes.map(({ normal }, j) => {
    let votes = 0;
    for (const i of members[j])
      votes += (normals && Math.sign(dot(normal, normals.subarray(i * dim, (i + 1) * dim)))) || 0;
    return scaled(normal, votes);
  });
}
