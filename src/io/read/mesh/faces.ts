// Spreads points over a mesh's faces. A fit sees only points, and a large face may have just three of its own.
import { Random } from '../../../math/random.js';
import { NORMAL, pointsFromRows, XYZ } from '../binary/computed.js';
import { noMemory, plural } from '../faults.js';
import type { Reading } from '../reading.js';
import { NumberList } from '../number-list.js';
import type { ReadPoints } from '../sink.js';

export interface Mesh {
  vertices: Float64Array;
  /** For each face, its number of corners and then their indices, from 0. */
  faces: Float64Array;
}

const [FEWEST_SAMPLES, MOST_SAMPLES] = [200_000, 5_000_000];

export function noteUnsampledFaces(reading: Reading, count: number): void {
  if (count === 0 || reading.options.sampleFaces !== undefined) return;
  reading.notes.push(
    `Read only the vertices of this mesh, which may be too few to show its ${plural(count, 'face')}. ` +
      `To fit points spread over the faces, use ${reading.nameOf('sampleFaces')}.`,
  );
  reading.suggested = { sampleFaces: true };
}

/** Twice the area, along the normal, of the triangle whose vertices start at `a`, `b` and `c`. */
function areaVector(vertices: Float64Array, a: number, b: number, c: number): number[] {
  const side = (to: number, k: number): number => vertices[to + k] - vertices[a + k];
  return [
    side(b, 1) * side(c, 2) - side(b, 2) * side(c, 1),
    side(b, 2) * side(c, 0) - side(b, 0) * side(c, 2),
    side(b, 0) * side(c, 1) - side(b, 1) * side(c, 0),
  ];
}

/** Where the corners of each triangle start in `vertices`. A fan would spill out of a concave face. */
async function triangulate(reading: Reading, { vertices, faces }: Mesh): Promise<Float64Array> {
  const { default: earcut } = await import('earcut');
  const triangles = new NumberList(reading);
  for (let at = 0; at < faces.length; at += faces[at] + 1) {
    const corners = Array.from(faces.subarray(at + 1, at + 1 + faces[at]), (index) => 3 * index);
    if (corners.length === 3) corners.forEach((corner) => triangles.push(corner));
    if (corners.length <= 3) continue;
    const normal = [0, 0, 0];
    for (let k = 2; k < corners.length; k++)
      areaVector(vertices, corners[0], corners[k - 1], corners[k]).forEach(
        (part, axis) => (normal[axis] += part),
      );
    const sizes = normal.map(Math.abs);
    const up = sizes.indexOf(Math.max(...sizes));
    if (up < 0) continue;
    const plan = corners.flatMap((corner) => [1, 2].map((k) => vertices[corner + ((up + k) % 3)]));
    for (const corner of earcut(plan)) triangles.push(corners[corner]);
  }
  return triangles.values;
}

/** Each triangle gets its share by area, to within one point. The same mesh always gives the same points. */
export async function sampleFaces(reading: Reading, mesh: Mesh): Promise<ReadPoints> {
  const { vertices } = mesh;
  const triangles = await triangulate(reading, mesh);
  const normalOf = (t: number): number[] =>
    areaVector(vertices, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
  const areas = Float64Array.from({ length: triangles.length / 3 }, (_, t) => {
    const area = Math.hypot(...normalOf(t));
    return Number.isFinite(area) ? area : 0;
  });
  const total = areas.reduce((sum, area) => sum + area, 0);
  if (!(total > 0 && total < Infinity))
    reading.refuseFile('the mesh has no face with an area to sample', 'Read its vertices instead.');

  const asked = reading.options.sampleFaces;
  const count =
    typeof asked === 'number'
      ? asked
      : Math.min(MOST_SAMPLES, Math.max(FEWEST_SAMPLES, areas.length));
  let rows;
  try {
    rows = new Float64Array(6 * count);
  } catch (cause) {
    throw noMemory(reading.source, count, cause);
  }
  const random = new Random(0);
  for (let t = 0, i = 0, covered = 0; t < areas.length; t++) {
    covered += areas[t];
    const end = Math.round((covered / total) * count);
    if (i >= end) continue;
    const normal = normalOf(t);
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    for (; i < end; i++) {
      const [out, across] = [Math.sqrt(random.uniform()), random.uniform()];
      for (let k = 0; k < 3; k++) {
        const [from, left, right] = [vertices[a + k], vertices[b + k], vertices[c + k]];
        rows[6 * i + k] = from + out * (left - from + across * (right - left));
        rows[6 * i + 3 + k] = normal[k] / areas[t];
      }
    }
  }
  reading.notes.push(
    `Spread ${plural(count, 'point')} over the faces of this mesh. Labels belong to them, not to its vertices.`,
  );
  return pointsFromRows(reading, [...XYZ, ...NORMAL], rows);
}
