// What potree-core and @pnext/three-loader have in common, for Potree's formats 1.x and 2.0. Neither is imported.
import { Matrix4, type Box3, type BufferGeometry, type Object3D } from 'three';
import { HyperplanesError } from '../../errors.js';

/** A `PointCloudOctree` of potree-core or @pnext/three-loader. */
export interface PotreeCloud extends Object3D {
  pcoGeometry: object;
}

/** A cell of the octree, loaded or not. Its points add to those of its ancestors. */
export interface OctreeNode {
  name: string;
  numPoints: number;
  /** In the cloud's own space. The vertices are offsets from its `min`. */
  boundingBox: Box3;
  /** They may be unknown until the node is loaded. */
  children: (OctreeNode | null)[];
  loaded: boolean;
  loading: boolean;
  geometry?: BufferGeometry | null;
  load(): unknown;
}

export interface Octree extends PotreeCloud {
  pcoGeometry: { root: OctreeNode };
  disposed: boolean;
  material: { pointColorType: number; newFormat?: boolean; colorRgba?: boolean };
  /** Every node passes through here on its way to the screen. */
  toTreeNode(node: OctreeNode, parent?: unknown): unknown;
}

export function isPotreeCloud(value: unknown): value is PotreeCloud {
  const cloud = value as Partial<Octree> | null | undefined;
  return !!cloud?.pcoGeometry?.root && typeof cloud.toTreeNode === 'function';
}

export function checkNotDisposed(cloud: Octree): void {
  if (cloud.disposed) throw new HyperplanesError('disposed', 'The Potree cloud has been disposed');
}

export function childrenOf(node: OctreeNode): OctreeNode[] {
  return node.children.filter((child) => !!child);
}

/** From a node's vertices to the space that `cloudMatrix` leads to. */
export function nodeMatrix(
  { boundingBox: { min } }: Pick<OctreeNode, 'boundingBox'>,
  cloudMatrix: Matrix4,
): Matrix4 {
  return new Matrix4().makeTranslation(min.x, min.y, min.z).premultiply(cloudMatrix);
}
