import { Group, type Raycaster } from 'three';
import { planeAt, type PlaneHit } from '../index.js';
import { refuseOption } from '../input/check-options.js';
import { describe } from '../points/describe.js';
import type { FitResult, Hyperplane } from '../types.js';
import { labelColor } from './color.js';
import { PlaneBatch } from './plane-batch.js';
import { geometryAbout, SHAPES, type Drawable } from './plane-shapes.js';
import { freshWorldMatrix } from './world-matrix.js';

export interface PatchesHelperOptions {
  /** Of the fill, from 0 to 1. Default: 0.35. */
  opacity?: number;
}

/** The largest planes get objects of their own, at two draw calls each. The rest share two. */
const SEPARATE_PLANES = 256;

/**
 * Draws a 3D result's patches, filled and outlined, or a 2D result's segments at z = 0.
 * Child `j` is a group that stands for plane `j`. It and its children have `j` as `userData.plane`.
 * From plane 256 on the groups are empty, and two more children draw those that are visible.
 */
export class PatchesHelper extends Group {
  private readonly parts: Drawable[] = [];
  private readonly batches: PlaneBatch[] = [];
  private readonly result: Pick<FitResult, 'dim' | 'hyperplanes'>;
  private readonly opacity: number;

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
    const { dim, hyperplanes } = result;
    this.result = { dim, hyperplanes };
    this.opacity = opacity;
    hyperplanes.forEach((plane, label) => this.addPlane(plane, label, opacity));
    if (hyperplanes.length <= SEPARATE_PLANES) return;
    const groups = this.children.slice(SEPARATE_PLANES);
    for (const shape of SHAPES) {
      const batch = new PlaneBatch(shape, hyperplanes.slice(SEPARATE_PLANES), groups, opacity);
      this.batches.push(batch);
      this.parts.push(batch.part);
      this.add(batch.part);
    }
  }

  /** The nearest patch of a visible plane that the ray passes through. The helper need not be in a scene. */
  pick(raycaster: Raycaster): PlaneHit | undefined {
    if (typeof raycaster?.intersectObjects !== 'function')
      refuseOption(`pick needs a THREE.Raycaster, not ${describe(raycaster)}`);
    freshWorldMatrix(this);
    this.updateMatrixWorld(true);
    const fills = this.children
      .flatMap((child) => (child.visible ? [child, ...child.children] : []))
      .filter((object) => 'isMesh' in object);
    const nearest = raycaster
      .intersectObjects(fills, false)
      .find(({ object }) => 'plane' in object.userData);
    if (!nearest) return undefined;
    const index: number = nearest.object.userData.plane;
    const hyperplanes = [this.result.hyperplanes[index]];
    const point = this.worldToLocal(nearest.point).toArray();
    const hit = planeAt({ dim: 3, hyperplanes }, point, { tolerance: Infinity });
    return hit && { ...hit, index };
  }

  /** A renderer calls this before each frame. */
  override updateMatrixWorld(force?: boolean): void {
    for (const batch of this.batches) batch.followVisibility();
    super.updateMatrixWorld(force);
  }

  override clone(recursive = true): this {
    if (!recursive || this.batches.length === 0)
      return Object.assign(super.clone(recursive), { result: this.result });
    // A batch answers to its own helper's groups, so it cannot be shared.
    const twin = new PatchesHelper(this.result, { opacity: this.opacity }).copy(this, false);
    twin.children.forEach((child, j) => (child.visible = this.children[j]?.visible ?? true));
    return twin as this;
  }

  /** Frees the geometries and materials. */
  override dispose(): void {
    // Older releases of three.js have none.
    super.dispose?.();
    for (const { geometry, material } of this.parts) {
      geometry.dispose();
      material.dispose();
    }
  }

  private addPlane(plane: Hyperplane, label: number, opacity: number): void {
    const { centroid } = plane;
    const group = new Group();
    group.position.set(centroid[0], centroid[1], centroid[2] ?? 0);
    for (const { verticesOf, draw } of label < SEPARATE_PLANES ? SHAPES : []) {
      const vertices = verticesOf(plane);
      if (vertices.length === 0) continue;
      const part = draw(geometryAbout(centroid, vertices), { color: labelColor(label) }, opacity);
      group.add(part);
      this.parts.push(part);
    }
    group.traverse((object) => (object.userData.plane = label));
    this.add(group);
  }
}
