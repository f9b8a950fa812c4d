import { gatherLabels } from '../geometry/sample.js';
import { describeShapes } from '../geometry/shape.js';
import { UNMAPPED, type Mapping } from '../input/chunk.js';
import type { Source } from '../input/source.js';
import type { Hyperplane } from '../types.js';
import { toHyperplane } from './hyperplane.js';
import type { Labelled } from './labelled.js';

/** The planes as the caller gets them. Outlines come from the points at hand, so a stream is not read again for them. */
export async function describePlanes(
  labelled: Labelled,
  { source, rows }: { source: Source; rows?: Uint32Array },
  mapping: Mapping,
  seed = 0,
): Promise<Hyperplane[]> {
  const planes = labelled.planes.map((plane, j) =>
    toHyperplane(plane, labelled.moments[j], mapping),
  );
  if (source.dim > 3 || !planes.length) return planes;
  const { labels, counts } = rows
    ? gatherLabels(labelled.labels, rows, planes.length)
    : { labels: labelled.labels, counts: planes.map(({ count }) => count) };
  const shapes = await describeShapes({
    dim: source.dim,
    planes: planes.map((plane, j) => ({ ...plane, count: counts[j] })),
    labels,
    take: async (indices) => (await source.take(indices, UNMAPPED)).positions,
    seed,
  });
  return planes.map((plane, j) => {
    for (const part of shapes[j].patches ?? shapes[j].segments ?? [])
      part.count = Math.round((part.count * plane.count) / counts[j]);
    return { ...plane, ...shapes[j] };
  });
}
