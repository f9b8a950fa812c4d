// Two faces that nearly coincide, as at a low step or a slight bend, take each other's points where they meet. Their outlines
// then both claim that ground, and their areas count it twice. The smaller face gives it up.
import { dot } from '../manifold/vector.js';
import { forNearFaces, type OutlinedFace } from './near-faces.js';
import { isSimple, lifted, placed, polygonsWithin, type Polygon, type Vertex } from './polygon.js';
import { areaOf, centroidOf, outwardOf, signedArea, type Ring } from './ring.js';

/** They nearly coincide within this cosine of parallel, and this many spacings apart. */
const [LIKE_COSINE, MOST_GAP] = [0.9, 1];
/** In squared spacings: a smaller overlap is within what the outlines are known to. */
const LEAST_LOST = 6;
/** A face that would lose more of its area is a layer over the other. */
const MOST_LOST = 0.7;
/** In spacings: each cut of a face goes this much further than the last. Where two ran along one border, rounding would decide how they cross. */
const OVERCUT = 1e-4;

/** The integrals of x and y over some rings. */
function firstMoments(rings: Ring[]): number[] {
  const sums = [0, 0];
  for (const ring of rings)
    centroidOf(ring).forEach((value, k) => (sums[k] += value * signedArea(ring)));
  return sums;
}

/** An outline as a hole in a face, grown by `margin`. */
function cutterOf({ frame }: OutlinedFace, outline: number[][], margin: number): Vertex[] {
  const isReversed = signedArea(frame.flatten(outline)) > 0;
  const ring = frame.flatten(isReversed ? outline.slice().reverse() : outline);
  const inward = outwardOf(ring);
  return outline.map((_, i) =>
    lifted(
      frame,
      ring[2 * i] - margin * (inward[2 * i] || 0),
      ring[2 * i + 1] - margin * (inward[2 * i + 1] || 0),
    ),
  );
}

/** What is left of a face's polygon beside an outline of `other`, grown by `margin`. */
function less(
  face: OutlinedFace,
  own: Polygon,
  other: OutlinedFace,
  outline: number[][],
  margin: number,
): Polygon[] {
  const { frame, spacing } = face;
  const rings = own.vertices.map((ring) => ring.map((point) => placed(frame, point)));
  const parts = polygonsWithin(face, [...rings, cutterOf(face, outline, margin)]);
  const left = parts.flatMap((part) => part.rings);
  const lost = areaOf(own.rings) - areaOf(left);
  if (!(lost > LEAST_LOST * spacing ** 2 && lost < MOST_LOST * areaOf(own.rings))) return [own];
  const [before, after] = [firstMoments(own.rings), firstMoments(left)];
  const middle = frame.lift((before[0] - after[0]) / lost, (before[1] - after[1]) / lost);
  const isNear = Math.abs(other.frame.height(middle)) < MOST_GAP * spacing;
  return isNear && parts.every(isSimple) ? parts : [own];
}

/** Changes `shapes`, which has each face's polygons. */
export function cedeOverlaps(faces: OutlinedFace[], shapes: Polygon[][]): void {
  // The other may fill a face's hole, so only a face with none can cut.
  const rankOf = (f: number): number =>
    shapes[f].some(({ rings }) => rings.length > 1) ? 0 : areaOf(faces[f].rings);
  const cuts = new Int32Array(faces.length);
  forNearFaces(faces, MOST_GAP / 2, (one, two) => {
    if (faces[one].plane === faces[two].plane) return;
    if (Math.abs(dot(faces[one].frame.normal, faces[two].frame.normal)) < LIKE_COSINE) return;
    const [f, g] = rankOf(one) < rankOf(two) ? [one, two] : [two, one];
    for (const { vertices } of shapes[g]) {
      if (vertices.length > 1) continue;
      const [outline] = vertices;
      // Faces that were joined have their border already.
      const isShared = (p: number[]): boolean =>
        outline.some((q) => p[0] === q[0] && p[1] === q[1] && p[2] === q[2]);
      const margin = cuts[f] * OVERCUT * faces[f].spacing;
      const before = shapes[f];
      shapes[f] = before.flatMap((own) =>
        own.vertices.some((ring) => ring.some(isShared))
          ? [own]
          : less(faces[f], own, faces[g], outline, margin),
      );
      if (shapes[f].some((part) => !before.includes(part))) cuts[f]++;
    }
  });
}
