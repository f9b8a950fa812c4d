// A cloud in the order of a curve, the tree over it, and the searches of that tree.
import type { Curve, SortedCloud } from '../../kernels/curve.js';
import type { TiledCloud } from '../../kernels/mixture.js';
import { Random } from '../../math/random.js';
import { free } from '../../portable.js';
import type { Problem } from '../problem.js';
import {
  divide,
  openSearcher,
  openSurvey,
  planSounding,
  planSurvey,
  readSounding,
  readSurvey,
} from './compiled.js';
import { LEAF_POINTS_PER_DIM } from './constants.js';
import type { Glance } from './glance.js';
import { curveFor } from './lattice.js';
import type { Batch } from './search-plan.js';
import type { Searcher } from './searcher.js';
import type { Survey } from './survey.js';

export interface Hierarchy {
  /** With random numbers of its own. */
  problem: Problem;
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
  const { kernels, cloud, options, checkpoint } = problem;
  await kernels.prepare?.(cloud);
  const curve = await curveFor(problem, glance);
  const sorted = await kernels.sort(cloud, curve);
  let tree;
  try {
    await checkpoint('search', 0.15);
    tree = divide(sorted.keys, cloud.dim, curve.axes, LEAF_POINTS_PER_DIM * cloud.dim);
    const boxes = await kernels.bounds(sorted, tree.leaves, curve.axes);
    const searcher = openSearcher(tree, boxes, glance, options.window ?? 0);
    return await use({ problem, curve, sorted, searcher });
  } finally {
    if (tree) free(tree);
    sorted.release();
  }
}

export async function search(
  { kernels, random }: Problem,
  cloud: SortedCloud | TiledCloud,
  batch: Batch,
): Promise<Float32Array> {
  if (batch.cells.length === 0) return batch.cells;
  return kernels.search(cloud, { ...batch, seed: random.below(2 ** 30) });
}

/** The survey's first part, over the small nodes. */
export async function sound({ problem, sorted, searcher }: Hierarchy): Promise<Survey> {
  const survey = openSurvey(searcher);
  readSounding(survey, await search(problem, sorted, planSounding(survey)));
  return survey;
}

export async function finishSurvey({ problem, sorted }: Hierarchy, survey: Survey): Promise<void> {
  readSurvey(survey, await search(problem, sorted, planSurvey(survey)));
}
