// Which nodes a box needs. Only the octree, the box and the budget decide it, never what the viewer shows.
import { Box3, Matrix4, Vector3 } from 'three';
import { untilAborted } from '../../input/abort.js';
import type { ClipBox } from '../../types.js';
import { checkNotDisposed, type Octree, type OctreeNode } from './cloud.js';
import { loadNode, type LoadedNode } from './load-node.js';

const LOADS_AT_ONCE = 4;

export interface Gathering {
  clip?: ClipBox;
  pointBudget: number;
  signal?: AbortSignal;
  /** With the number of points loaded so far. */
  onLoaded(points: number): void;
}

export interface Gathered {
  /** Level after level. */
  nodes: LoadedNode[];
  depth: number;
  /** The next level, where the budget stopped short of it. */
  skipped: OctreeNode[];
}

function touches(clip: ClipBox | undefined, world: Matrix4): (node: OctreeNode) => boolean {
  if (!clip) return () => true;
  const box = new Box3(new Vector3(...clip.min), new Vector3(...clip.max));
  const toBox = (clip.matrix ? new Matrix4().fromArray(clip.matrix) : new Matrix4())
    .invert()
    .multiply(world);
  return ({ boundingBox }) => new Box3().copy(boundingBox).applyMatrix4(toBox).intersectsBox(box);
}

const declaredPoints = (nodes: OctreeNode[]): number =>
  nodes.reduce((sum, { numPoints }) => sum + numPoints, 0);

/** Takes whole levels only: part of one would leave the density, and so the outlines, uneven. The root is always taken. */
export async function gatherNodes(
  cloud: Octree,
  world: Matrix4,
  { clip, pointBudget, signal, onLoaded }: Gathering,
): Promise<Gathered> {
  const needed = touches(clip, world);
  let points = 0;

  /** Undefined once `limit` is passed, as it can be where the hierarchy understates its counts. */
  async function loadLevel(level: OctreeNode[], limit: number): Promise<LoadedNode[] | undefined> {
    const loaded: LoadedNode[] = [];
    let next = 0;
    const work = async (): Promise<void> => {
      while (next < level.length && points <= limit) {
        signal?.throwIfAborted();
        checkNotDisposed(cloud);
        const at = next++;
        loaded[at] = await untilAborted(loadNode(level[at], cloud.pcoGeometry), signal);
        points += loaded[at].count;
        onLoaded(points);
      }
    };
    // After a failure the others start no more loads.
    await Promise.all(Array.from({ length: LOADS_AT_ONCE }, work)).finally(() => (next = Infinity));
    return points <= limit ? loaded : undefined;
  }

  let nodes: LoadedNode[] = [];
  let level = [cloud.pcoGeometry.root].filter(needed);
  let depth = -1;
  while (level.length > 0) {
    const limit = depth < 0 ? Infinity : pointBudget;
    const loaded = points + declaredPoints(level) <= limit && (await loadLevel(level, limit));
    if (!loaded) break;
    nodes = nodes.concat(loaded);
    level = loaded.flatMap(({ children }) => children).filter(needed);
    depth++;
  }
  return { nodes, depth: Math.max(depth, 0), skipped: level };
}
