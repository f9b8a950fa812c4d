import { Box3 } from 'three';
import { checkOptions, refuseOption } from '../../input/check-options.js';
import { describe, isWhole } from '../../points/describe.js';
import type { FitOptions, FitResult3D, Fitter, FitterOptions } from '../../types.js';
import { freshWorldMatrix } from '../world-matrix.js';
import { checkNotDisposed, nodeMatrix, type Octree, type PotreeCloud } from './cloud.js';
import { gatherNodes } from './gather.js';

export interface PotreeFitResult extends FitResult3D {
  octree: {
    /** The nodes that were fitted. `labels` runs through their points in this order. */
    nodes: { name: string; count: number }[];
    /** The deepest level among them. The root's is 0. */
    depth: number;
    /** The nodes of the next level that `pointBudget` left out, each with its box in world space. */
    skipped: { name: string; count: number; min: number[]; max: number[] }[];
  };
}

const POINT_BUDGET = 5_000_000;
/** The part of the progress that loading gets. */
const LOADING = 0.3;

const total = (nodes: { count: number }[]): number =>
  nodes.reduce((sum, { count }) => sum + count, 0);

/** Before anything is downloaded. */
function checkPotreeOptions(options: FitOptions & FitterOptions, pointBudget: unknown): void {
  if (!isWhole(pointBudget, 1) && pointBudget !== Infinity)
    refuseOption(`pointBudget must be a whole number, at least 1, not ${describe(pointBudget)}`);
  for (const name of ['subset', 'labelBuffer'] as const) {
    if (options[name])
      refuseOption(`${name} cannot go with a Potree cloud, whose points load by node`);
  }
  const ofFit = { ...options };
  delete ofFit.backend;
  delete ofFit.device;
  checkOptions(ofFit, { kind: 'host', chunks: [], dim: 3, count: 0 });
}

function budgetWarning(
  { nodes, depth, skipped }: PotreeFitResult['octree'],
  budget: number,
): string {
  const [limit, needed] = [budget, total(nodes) + total(skipped)].map((count) =>
    count.toLocaleString('en-US'),
  );
  return `pointBudget (${limit}) stopped the fit at level ${depth} of the octree. Level ${depth + 1} needs ${needed} points in all: raise it, or clip a smaller box`;
}

export async function fitPotree(
  cloud: PotreeCloud,
  fitter: Pick<Fitter, 'fit'>,
  { pointBudget = POINT_BUDGET, ...options }: FitOptions & FitterOptions & { pointBudget?: number },
): Promise<PotreeFitResult> {
  checkPotreeOptions(options, pointBudget);
  checkNotDisposed(cloud as Octree);
  const { signal, onProgress } = options;
  // Copies, since the cloud and a volume's matrix may move while the nodes load.
  const world = freshWorldMatrix(cloud).clone();
  const clip = structuredClone(options.clip);
  const { nodes, depth, skipped } = await gatherNodes(cloud as Octree, world, {
    clip,
    pointBudget,
    signal,
    onLoaded: (points) =>
      onProgress?.({ stage: 'read', fraction: LOADING * Math.min(1, points / pointBudget) }),
  });
  const chunks = nodes.map((node) => ({
    ...node.points,
    matrix: nodeMatrix(node, world).toArray(),
  }));
  const result = await fitter.fit(
    chunks.length ? { chunks } : { positions: new Float32Array(), dim: 3 },
    {
      ...options,
      clip,
      onProgress:
        onProgress &&
        (({ stage, fraction }) =>
          onProgress({ stage, fraction: LOADING + (1 - LOADING) * fraction })),
    },
  );
  const octree = {
    nodes: nodes.map(({ name, count }) => ({ name, count })),
    depth,
    skipped: skipped.map(({ name, numPoints, boundingBox }) => {
      const { min, max } = new Box3().copy(boundingBox).applyMatrix4(world);
      return { name, count: numPoints, min: min.toArray(), max: max.toArray() };
    }),
  };
  if (skipped.length) result.warnings.push(budgetWarning(octree, pointBudget));
  if (!nodes.length) result.reason = 'clip lies outside the cloud. It is in world space';
  return { ...(result as FitResult3D), octree };
}
