import type { Curve, SortedCloud } from '../../kernels/curve.js';
import type { Problem } from '../problem.js';
import { LEAF_POINTS_PER_DIM } from './constants.js';
import { curveFor, type Glance } from './glance.js';
import { Searcher } from './searcher.js';
import { buildTree } from './tree.js';

/** A cloud in the order of a curve, and the searcher of the tree over it. */
export interface Hierarchy {
  curve: Curve;
  sorted: SortedCloud;
  searcher: Searcher;
}

/** Sorts the problem's cloud for as long as `use` takes. */
export async function withHierarchy<Result>(
  problem: Problem,
  glance: Glance,
  use: (hierarchy: Hierarchy) => Promise<Result>,
): Promise<Result> {
  const { kernels, cloud, random, checkpoint } = problem;
  const curve = curveFor(glance, random);
  const sorted = await kernels.sort(cloud, curve);
  try {
    await checkpoint('search', 0.15);
    const tree = await buildTree(kernels, sorted, LEAF_POINTS_PER_DIM * cloud.dim);
    return await use({ curve, sorted, searcher: new Searcher(problem, tree, glance) });
  } finally {
    sorted.release();
  }
}
