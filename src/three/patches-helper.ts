import {
  BufferGeometry,
  DoubleSide,
  Float32BufferAttribute,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  ShapeUtils,
  Vector2,
} from 'three';
import { edgeEnds } from '../geometry/edge-ends.js';
import { Frame } from '../geometry/frame.js';
import { refuseOption } from '../input/check-options.js';
import { describe } from '../input/describe.js';
import type { FitResult, Hyperplane, Patch } from '../types.js';
import { labelColor } from './color.js';

export interface PatchesHelperOptions {
  /** Of the fill, from 0 to 1. Default: 0.35. */
  opacity?: number;
}

/** Three vertices for each triangle. */
function triangles({ outline, holes }: Patch, frame: Frame): number[][] {
  const flatten = (ring: number[][]): Vector2[] =>
    ring.map((vertex) => new Vector2(frame.x(vertex), frame.y(vertex)));
  const vertices = [outline, ...holes].flat();
  return ShapeUtils.triangulateShape(flatten(outline), holes.map(flatten))
    .flat()
    .map((i) => vertices[i]);
}

/** Vertices are f32 and an object's position is f64, so map coordinates go in the position. */
function geometryAbout(origin: number[], vertices: number[][]): BufferGeometry {
  const offsets = vertices.flatMap(([x, y, z = 0]) => [
    x - origin[0],
    y - origin[1],
    z - (origin[2] ?? 0),
  ]);
  return new BufferGeometry().setAttribute('position', new Float32BufferAttribute(offsets, 3));
}

/**
 * Draws a 3D result's patches, filled and outlined, or a 2D result's segments at z = 0.
 * Child `j` is a group that holds plane `j`. It and its children have `j` as `userData.plane`.
 */
export class PatchesHelper extends Group {
  private readonly owned: { dispose(): void }[] = [];

  /** The default for `result` lets `clone()` work. */
  constructor(
    result: Pick<FitResult, 'dim' | 'hyperplanes'> = { dim: 3, hyperplanes: [] },
    { opacity = 0.35 }: PatchesHelperOptions = {},
  ) {
    super();
    if (!Array.isArray(result?.hyperplanes) || result.dim > 3)
      refuseOption('PatchesHelper needs the result of a fit in 2D or 3D');
    if (!(typeof opacity === 'number' && opacity >= 0 && opacity <= 1))
      refuseOption(`opacity must be from 0 to 1, not ${describe(opacity)}`);
    result.hyperplanes.forEach((plane, label) => this.addPlane(plane, label, opacity));
  }

  /** Frees the geometries and materials. */
  override dispose(): void {
    // Older releases of three.js have none.
    super.dispose?.();
    for (const each of this.owned) each.dispose();
  }

  private addPlane(plane: Hyperplane, label: number, opacity: number): void {
    const { normal, centroid, patches } = plane;
    const color = labelColor(label);
    const parts: (
      Mesh<BufferGeometry, MeshBasicMaterial> | LineSegments<BufferGeometry, LineBasicMaterial>
    )[] = [];
    if (patches?.length) {
      const frame = new Frame(normal, centroid);
      // The offset keeps the fill behind its outline.
      const behind = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
      const material = new MeshBasicMaterial({
        color,
        opacity,
        transparent: opacity < 1,
        depthWrite: opacity === 1,
        side: DoubleSide,
        ...behind,
      });
      parts.push(
        new Mesh(
          geometryAbout(
            centroid,
            patches.flatMap((patch) => triangles(patch, frame)),
          ),
          material,
        ),
      );
    }
    const ends = edgeEnds(plane);
    if (ends.length)
      parts.push(new LineSegments(geometryAbout(centroid, ends), new LineBasicMaterial({ color })));
    const group = new Group();
    group.position.set(centroid[0], centroid[1], centroid[2] ?? 0);
    for (const part of parts) {
      group.add(part);
      this.owned.push(part.geometry, part.material);
    }
    group.traverse((object) => (object.userData.plane = label));
    this.add(group);
  }
}
