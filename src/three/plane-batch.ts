import { BufferAttribute, type Intersection, type Object3D, type Raycaster } from 'three';
import type { Hyperplane } from '../types.js';
import { labelColor } from './color.js';
import { geometryAbout, type Drawable, type Depiction } from './plane-shapes.js';

/** The fills, or the outlines, of many planes in one draw call. Each plane's empty group stands for it. */
export class PlaneBatch {
  readonly part: Drawable;
  /** For each vertex, an index into `groups`. */
  private readonly owners: Uint32Array;
  private readonly index: BufferAttribute;
  private readonly shown: boolean[];

  constructor(
    shape: Depiction,
    planes: readonly Hyperplane[],
    private readonly groups: readonly Object3D[],
    opacity: number,
  ) {
    const lists = planes.map(shape.verticesOf);
    const origin = planes[0].centroid;
    const geometry = geometryAbout(origin, lists.flat());
    const { count } = geometry.attributes.position;
    const colors = new Float32Array(3 * count);
    this.owners = new Uint32Array(count);
    let vertex = 0;
    lists.forEach(({ length }, owner) => {
      const color = labelColor(groups[owner].userData.plane);
      this.owners.fill(owner, vertex, vertex + length);
      for (let k = 0; k < length; k++) color.toArray(colors, 3 * vertex++);
    });
    this.index = new BufferAttribute(Uint32Array.from(this.owners.keys()), 1);
    this.shown = groups.map(() => true);
    geometry.setIndex(this.index).setAttribute('color', new BufferAttribute(colors, 3));
    this.part = shape.draw(geometry, { vertexColors: true }, opacity);
    this.part.position.set(origin[0], origin[1], origin[2] ?? 0);
    this.part.raycast = this.byPlane(this.part.raycast.bind(this.part));
  }

  /** Draws only the planes whose groups are visible. */
  followVisibility(): void {
    const { groups, shown, owners, index } = this;
    if (groups.every(({ visible }, owner) => visible === shown[owner])) return;
    groups.forEach(({ visible }, owner) => (shown[owner] = visible));
    let count = 0;
    for (let vertex = 0; vertex < owners.length; vertex++)
      if (shown[owners[vertex]]) index.setX(count++, vertex);
    index.needsUpdate = true;
    this.part.geometry.setDrawRange(0, count);
  }

  /** Makes a plane's group the object of each hit on it. */
  private byPlane(raycast: Object3D['raycast']): Object3D['raycast'] {
    return (raycaster: Raycaster, hits: Intersection[]) => {
      const first = hits.length;
      raycast(raycaster, hits);
      for (const hit of hits.slice(first)) {
        const vertex = hit.face?.a ?? this.index.getX(hit.index ?? 0);
        hit.object = this.groups[this.owners[vertex]];
      }
    };
  }
}
