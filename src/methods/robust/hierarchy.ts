import type { Curve, SortedCloud } from '../../kernels/curve.js';
import { Random } from '../../math/random.js';
import type { Problem } from '../problem.js';
import { LEAF_POINTS_PER_DIM } from './constants.js';
import type { Glance } from './glance.js';
import { curveFor } from './lattice.js';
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
  given: Problem,
  glance: Glance,
  use: (hierarchy: Hierarchy) => Promise<Result>,
): Promise<Result> {
  // How many numbers were drawn so far may depend on the points' order.
  const problem = { ...given, random: new Random(given.options.seed ?? 0) };
  const { kernels, cloud, checkpoint } = problem;
  const curve = await curveFor(problem, glance);
  const sorted = await kernels.sort(cloud, curve);
  try {
    await checkpoint('search', 0.15);
    const tree = await buildTree(kernels, sorted, curve.axes, LEAF_POINTS_PER_DIM * cloud.dim);
    return await use({ curve, sorted, searcher: new Searcher(problem, tree, glance) });
  } finally {
    sorted.release();
  }
}
