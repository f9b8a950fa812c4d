// Labels for points that a fit has not seen, by the patches that they lie on.
import { Box3, Vector3 } from 'three';
import { edgeEnds } from '../../geometry/edge-ends.js';
import { PlaneFrame } from '../../geometry/plane-frame.js';
import { defaultTolerance } from '../../geometry/tolerance.js';
import type { Hyperplane } from '../../types.js';

/** Points are split until so few planes, or so few points, are left. */
const FEW_PLANES = 4;
const FEW_POINTS = 32;

type Covers = (points: Float64Array, at: number) => boolean;

interface PatchCover {
  label: number;
  plane: Hyperplane;
  tolerance: number;
  box: Box3;
  covers?: Covers;
}

/** The even-odd rule over all of a plane's rings, whose edges are kept by strip, since the ground can have thousands. */
function coverageOf(plane: Hyperplane): Covers {
  const frame = new PlaneFrame(plane.normal, plane.centroid);
  const ends = edgeEnds(plane);
  const [xs, ys] = [ends.map((end) => frame.x(end)), ends.map((end) => frame.y(end))];
  const [bottom, top] = [Math.min, Math.max].map((pick) => ys.reduce((a, b) => pick(a, b)));
  const stripOf = (y: number): number =>
    Math.floor(((y - bottom) / (top - bottom)) * (ends.length / 8));
  const strips: number[][] = [];
  for (let i = 0; i < ends.length; i += 2) {
    const [from, to] = [stripOf(ys[i]), stripOf(ys[i + 1])];
    for (let k = Math.min(from, to); k <= Math.max(from, to); k++) (strips[k] ??= []).push(i);
  }
  return (points, at) => {
    const x = frame.x(points, at);
    const y = frame.y(points, at);
    let inside = false;
    for (const i of strips[stripOf(y)] ?? []) {
      if (ys[i] > y === ys[i + 1] > y) continue;
      if (x < xs[i] + ((y - ys[i]) * (xs[i + 1] - xs[i])) / (ys[i + 1] - ys[i])) inside = !inside;
    }
    return inside;
  };
}

function nearestFace(faces: PatchCover[], points: Float64Array, at: number): number {
  let [label, least] = [-1, Infinity];
  for (const face of faces) {
    const { normal, centroid } = face.plane;
    let height = 0;
    for (let k = 0; k < 3; k++) height += normal[k] * (points[at + k] - centroid[k]);
    height = Math.abs(height);
    if (height > face.tolerance || height >= least) continue;
    face.covers ??= coverageOf(face.plane);
    if (face.covers(points, at)) [label, least] = [face.label, height];
  }
  return label;
}

export class PatchLabels {
  private readonly faces: PatchCover[];

  constructor(planes: readonly Hyperplane[]) {
    const vertex = new Vector3();
    this.faces = planes.map((plane, label) => {
      const box = new Box3();
      for (const { outline } of plane.patches ?? [])
        for (const each of outline) box.expandByPoint(vertex.fromArray(each));
      const tolerance = defaultTolerance(plane);
      return { label, plane, tolerance, box: box.expandByScalar(tolerance) };
    });
  }

  reaches(box: Box3): boolean {
    return this.faces.some((face) => face.box.intersectsBox(box));
  }

  /** For packed points in the planes' space. */
  of(points: Float64Array): Int32Array {
    const labels = new Int32Array(points.length / 3).fill(-1);
    const point = new Vector3();
    const visit = (rows: Uint32Array, candidates: PatchCover[]): void => {
      const box = new Box3();
      for (const row of rows) box.expandByPoint(point.fromArray(points, 3 * row));
      const faces = candidates.filter((face) => face.box.intersectsBox(box));
      if (faces.length > FEW_PLANES && rows.length > FEW_POINTS) {
        const sides = box.getSize(point).toArray();
        const axis = sides.indexOf(Math.max(...sides));
        const middle = box.getCenter(point).getComponent(axis);
        const halves = [true, false].map((low) =>
          rows.filter((row) => points[3 * row + axis] < middle === low),
        );
        if (halves.every((half) => half.length))
          return halves.forEach((half) => visit(half, faces));
      }
      for (const row of rows) labels[row] = nearestFace(faces, points, 3 * row);
    };
    visit(Uint32Array.from(labels.keys()), this.faces);
    return labels;
  }
}
