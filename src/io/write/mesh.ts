// Faces as triangles, for OBJ, glTF and DXF.
import earcut from 'earcut';
import { cross, PlaneFrame } from '../../geometry/plane-frame.js';
import { runAlike, sharedSides } from '../../geometry/shared-edges.js';
import { addScaled, dot } from '../../manifold/vector.js';
import { faceName, type Drawing, type DrawnFace } from './drawing.js';

export interface FaceMesh extends DrawnFace {
  /** The rings' vertices, one ring after another. */
  vertices: number[][];
  /** Anticlockwise about `front`. */
  triangles: number[][];
  /** The normal, or its opposite where that agrees with the neighbours. */
  front: number[];
}

/** From here on, f32 rounds a coordinate in metres by a millimetre or more. */
const FAR = 1e4;

/** For each face, 1 or -1, so that faces which share an edge show the same side. A closed solid shows its outside. */
function sidesOf({ result, faces }: Drawing): number[] {
  const places = new Map(faces.map(({ name }, f) => [name, f]));
  const links = faces.map((): [other: number, sign: number][] => []);
  for (const [one, two] of sharedSides(result.hyperplanes)) {
    const [f, g] = [one, two].map(({ plane, patch }) => places.get(faceName(plane, patch)));
    if (f === undefined || g === undefined) continue;
    links[f].push([g, runAlike(one, two) ? -1 : 1]);
    links[g].push([f, runAlike(one, two) ? -1 : 1]);
  }
  const signs = faces.map(() => 0);
  faces.forEach(({ rings: [[origin]] }, first) => {
    if (signs[first]) return;
    signs[first] = 1;
    const group = [first];
    let [closed, volume, agreement] = [true, 0, 0];
    for (const f of group) {
      const { rings, normal, record } = faces[f];
      closed &&= links[f].length === rings.reduce((sum, { length }) => sum + length, 0);
      volume += signs[f] * record.area * dot(normal, addScaled(rings[0][0], origin, -1));
      agreement += signs[f] * record.area;
      for (const [other, sign] of links[f]) {
        if (signs[other]) continue;
        signs[other] = sign * signs[f];
        group.push(other);
      }
    }
    if ((closed ? volume : agreement) < 0) for (const f of group) signs[f] *= -1;
  });
  return signs;
}

export function* meshesOf(drawing: Drawing): Iterable<FaceMesh> {
  const signs = sidesOf(drawing);
  for (const [f, face] of drawing.faces.entries()) {
    const vertices = face.rings.flat();
    const front = face.normal.map((value) => signs[f] * value);
    let start = 0;
    const holes = face.rings.slice(0, -1).map(({ length }) => (start += length));
    const indices = earcut(new PlaneFrame(front, vertices[0]).flatten(vertices), holes);
    const triangles: number[][] = [];
    let turning = 0;
    for (let t = 0; t < indices.length; t += 3) {
      const triangle = indices.slice(t, t + 3);
      const [a, b, c] = triangle.map((i) => vertices[i]);
      turning += dot(front, cross(addScaled(b, a, -1), addScaled(c, a, -1)));
      triangles.push(triangle);
    }
    if (turning < 0) for (const triangle of triangles) triangle.reverse();
    yield { ...face, vertices, triangles, front };
  }
}

/** A round point near the planes on each axis where they lie far out, so that what is left survives f32. */
export function nearbyOrigin({ result: { hyperplanes } }: Drawing): number[] {
  return [0, 1, 2].map((k) => {
    const middle = hyperplanes.reduce(
      (sum, { centroid }) => sum + (centroid[k] ?? 0) / hyperplanes.length,
      0,
    );
    return Math.abs(middle) < FAR ? 0 : 100 * Math.round(middle / 100);
  });
}
