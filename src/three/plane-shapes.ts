// A plane's patches or segments as three.js objects.
import {
  BufferGeometry,
  DoubleSide,
  Float32BufferAttribute,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  ShapeUtils,
  Vector2,
  type Color,
} from 'three';
import { edgeEnds } from '../geometry/edge-ends.js';
import { PlaneFrame } from '../geometry/plane-frame.js';
import type { Hyperplane } from '../types.js';

export type Drawable =
  Mesh<BufferGeometry, MeshBasicMaterial> | LineSegments<BufferGeometry, LineBasicMaterial>;

export interface Depiction {
  verticesOf(plane: Hyperplane): number[][];
  draw(
    geometry: BufferGeometry,
    paint: { color: Color } | { vertexColors: true },
    opacity: number,
  ): Drawable;
}

/** Three vertices for each triangle. */
function triangles({ normal, centroid, patches }: Hyperplane): number[][] {
  if (!patches) return [];
  const frame = new PlaneFrame(normal, centroid);
  const flatten = (ring: number[][]): Vector2[] =>
    ring.map((vertex) => new Vector2(frame.x(vertex), frame.y(vertex)));
  return patches.flatMap(({ outline, holes }) => {
    const vertices = [outline, ...holes].flat();
    return ShapeUtils.triangulateShape(flatten(outline), holes.map(flatten))
      .flat()
      .map((i) => vertices[i]);
  });
}

const FILL: Depiction = {
  verticesOf: triangles,
  draw: (geometry, paint, opacity) =>
    new Mesh(
      geometry,
      new MeshBasicMaterial({
        ...paint,
        opacity,
        transparent: opacity < 1,
        depthWrite: opacity === 1,
        side: DoubleSide,
        // A flat fill has no back to draw first, and a second pass would double the draw calls.
        forceSinglePass: true,
        // The offset keeps the fill behind its outline.
        polygonOffset: true,
        polygonOffsetFactor: 1,
        polygonOffsetUnits: 1,
      }),
    ),
};

const OUTLINE: Depiction = {
  verticesOf: edgeEnds,
  draw: (geometry, paint) => new LineSegments(geometry, new LineBasicMaterial(paint)),
};

export const SHAPES: readonly Depiction[] = [FILL, OUTLINE];

/** Vertices are f32 and an object's position is f64, so map coordinates go in the position. */
export function geometryAbout(origin: number[], vertices: number[][]): BufferGeometry {
  const offsets = new Float32BufferAttribute(3 * vertices.length, 3);
  vertices.forEach(([x, y, z = 0], i) =>
    offsets.setXYZ(i, x - origin[0], y - origin[1], z - (origin[2] ?? 0)),
  );
  return new BufferGeometry().setAttribute('position', offsets);
}
