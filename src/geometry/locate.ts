import type { Vector } from '../manifold/vector.js';
import type { Hyperplane, Patch, Segment } from '../types.js';
import { PlaneFrame } from './plane-frame.js';
import { bounds, contains, distanceTo } from './ring.js';

/** The nearest part's index, or -1, and how far outside it the point's foot on the plane falls. */
type Nearest = (point: Vector) => { index: number; outside: number };

function nearestPatch(patches: Patch[], frame: PlaneFrame): Nearest {
  const flat = patches.map(({ outline, holes }) => {
    const rings = [outline, ...holes].map((ring) => frame.flatten(ring));
    return { rings, box: bounds(rings[0]) };
  });
  return (point) => {
    const x = frame.x(point),
      y = frame.y(point);
    const beyond = (box: number[]): number =>
      Math.max(box[0] - x, x - box[2], box[1] - y, y - box[3]);
    let index = flat.findIndex(
      ({ rings, box }) =>
        beyond(box) <= 0 && rings.every((ring, k) => contains(ring, x, y) === (k === 0)),
    );
    if (index >= 0) return { index, outside: 0 };
    let outside = Infinity;
    flat.forEach(({ rings, box }, k) => {
      if (beyond(box) >= outside) return;
      for (const ring of rings) {
        const distance = distanceTo(ring, x, y);
        if (distance < outside) [index, outside] = [k, distance];
      }
    });
    return { index, outside };
  };
}

function nearestSegment(segments: Segment[], { normal, centroid }: Hyperplane): Nearest {
  const along = (point: Vector): number =>
    (point[0] - centroid[0]) * normal[1] - (point[1] - centroid[1]) * normal[0];
  const spans = segments.map(({ start, end }) => [along(start), along(end)].sort((a, b) => a - b));
  return (point) => {
    const place = along(point);
    let index = -1,
      outside = Infinity;
    for (let k = 0; k < spans.length; k++) {
      const distance = Math.max(0, spans[k][0] - place, place - spans[k][1]);
      if (distance < outside) [index, outside] = [k, distance];
    }
    return { index, outside };
  };
}

/** Above 3D a plane has no parts and no edge. */
export function nearestPart(plane: Hyperplane): Nearest {
  if (plane.patches)
    return nearestPatch(plane.patches, new PlaneFrame(plane.normal, plane.centroid));
  return plane.segments ? nearestSegment(plane.segments, plane) : () => ({ index: -1, outside: 0 });
}

/** Gives the index of the patch or segment that holds, or is nearest to, a point. It is 0 where there is no choice. */
export function partLocator(plane: Hyperplane): (point: ArrayLike<number>) => number {
  if ((plane.patches ?? plane.segments ?? []).length < 2) return () => 0;
  const nearest = nearestPart(plane);
  return (point) => Math.max(0, nearest(point).index);
}
