import { Box3, BufferAttribute, Vector3, type BufferGeometry, type Matrix4 } from 'three';
import { refuseOption } from '../../input/check-options.js';
import { planeColor, type Color } from '../../io/write/palette.js';
import type { FitResult } from '../../types.js';
import { freshWorldMatrix } from '../world-matrix.js';
import { childrenOf, nodeMatrix, type Octree, type OctreeNode, type PotreeCloud } from './cloud.js';
import type { PotreeFitResult } from './fit.js';
import { PatchLabels } from './patch-labels.js';

/** Any 3D result in the cloud's world space. One from `fitGeometry` also has its nodes' labels. */
export type Coloring = Pick<FitResult, 'dim' | 'hyperplanes'> &
  Partial<Pick<PotreeFitResult, 'labels' | 'octree'>>;

type Attribute = BufferGeometry['attributes'][string];

/** `PointColorType.RGB`, in both libraries. */
const RGB = 0;

/** How to undo each cloud's present colouring. */
const undoers = new WeakMap<PotreeCloud, () => void>();

/** The fit's own labels where it saw the node, and otherwise by the patches. Undefined stands for all -1. */
function labeller(
  { hyperplanes, labels, octree }: Coloring,
  world: Matrix4,
): (node: OctreeNode, position: Attribute) => Int32Array | undefined {
  const fitted = new Map<string, Int32Array | undefined>();
  let first = 0;
  for (const { name, count } of octree?.nodes ?? []) {
    fitted.set(name, labels?.subarray(first, first + count));
    first += count;
  }
  const patches = new PatchLabels(hyperplanes);
  return (node, position) => {
    const known = fitted.get(node.name);
    if (known?.length === position.count) return known;
    if (!patches.reaches(new Box3().copy(node.boundingBox).applyMatrix4(world))) return undefined;
    const [matrix, point] = [nodeMatrix(node, world), new Vector3()];
    const points = new Float64Array(3 * position.count);
    for (let i = 0; i < position.count; i++)
      point
        .fromBufferAttribute(position, i)
        .applyMatrix4(matrix)
        .toArray(points, 3 * i);
    return patches.of(points);
  };
}

function painted(count: number, width: number, own?: Attribute, labels?: Int32Array): Attribute {
  const bytes = new Uint8Array(width * count).fill(255);
  if (own) bytes.set(own.array.subarray(0, bytes.length));
  const palette: Color[] = [];
  for (let i = 0; i < count; i++) {
    const label = labels?.[i] ?? -1;
    if (label >= 0 || !own) bytes.set((palette[label + 1] ??= planeColor(label)), width * i);
  }
  return new BufferAttribute(bytes, width, true);
}

function eachNode(node: OctreeNode, action: (node: OctreeNode) => void): void {
  action(node);
  for (const child of childrenOf(node)) eachNode(child, action);
}

export function colorPotree(target: PotreeCloud, result: Coloring): () => void {
  if (!Array.isArray(result?.hyperplanes) || result.dim !== 3)
    refuseOption('colorByPlane needs the result of a fit in 3D');
  undoers.get(target)?.();
  const cloud = target as Octree;
  const { material, toTreeNode } = cloud;
  const { pointColorType } = material;
  const [name, width] = material.newFormat || material.colorRgba ? ['rgba', 4] : ['color', 3];
  const labelsOf = labeller(result, freshWorldMatrix(cloud).clone());
  // Weak, so that an evicted node is freed.
  const originals = new WeakMap<BufferGeometry, Attribute | undefined>();
  let active = true;

  function paint(node: OctreeNode): void {
    const { geometry } = node;
    if (!active || !geometry || originals.has(geometry)) return;
    const { position, [name]: own } = geometry.attributes;
    const labels = labelsOf(node, position);
    if (own && !labels) return;
    originals.set(geometry, own);
    geometry.setAttribute(name, painted(position.count, width, own, labels));
  }

  function paintAndShow(node: OctreeNode, parent?: unknown): unknown {
    paint(node);
    return toTreeNode.call(cloud, node, parent);
  }

  function undo(): void {
    if (!active) return;
    active = false;
    undoers.delete(cloud);
    // Someone else may have wrapped it since.
    if (cloud.toTreeNode === paintAndShow) cloud.toTreeNode = toTreeNode;
    if (material.pointColorType === RGB) material.pointColorType = pointColorType;
    eachNode(cloud.pcoGeometry.root, ({ geometry }) => {
      if (!geometry || !originals.has(geometry)) return;
      const own = originals.get(geometry);
      if (own) geometry.setAttribute(name, own);
      else geometry.deleteAttribute(name);
    });
  }

  eachNode(cloud.pcoGeometry.root, paint);
  cloud.toTreeNode = paintAndShow;
  material.pointColorType = RGB;
  undoers.set(cloud, undo);
  return undo;
}
