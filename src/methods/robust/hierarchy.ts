// A cloud in the order of a curve, the tree over it, and the searches of that tree.
import type { Curve, SortedCloud } from '../../kernels/curve.js';
import type { TiledCloud } from '../../kernels/mixture.js';
import { Random, stratifiedIndices } from '../../math/random.js';
import { free } from '../../portable.js';
import type { Problem } from '../problem.js';
import {
  areRibbonsNoise,
  divide,
  openSearcher,
  openSurvey,
  planSounding,
  planSurvey,
  readSounding,
  readSurvey,
} from './compiled.js';
import { BELL_SAMPLE, LEAF_POINTS_PER_DIM } from './constants.js';
import type { Glance } from './glance.js';
import { curveFor } from './lattice.js';
import type { Batch } from './search-plan.js';
import type { Searcher } from './searcher.js';
import type { Survey } from './survey.js';

interface Sorting {
  /** With random numbers of its own. */
  problem: Problem;
  glance: Glance;
  curve: Curve;
  sorted: SortedCloud;
}

export interface Hierarchy extends Sorting {
  /** On a tree in which one point in `stride` counts. The survey may replace it. */
  searcher: Searcher;
  stride: number;
}

/** On a new tree, in which one point in `stride` counts. The caller frees it. */
async function searcherFor(
  { problem, glance, curve, sorted }: Sorting,
  stride: number,
): Promise<Searcher> {
  const { kernels, cloud, options, checkpoint } = problem;
  await checkpoint('search', 0.15);
  const tree = divide(sorted.keys, cloud.dim, curve.axes, LEAF_POINTS_PER_DIM * cloud.dim, stride);
  try {
    const boxes = await kernels.bounds(sorted, tree.leaves, curve.axes);
    return openSearcher(tree, boxes, glance, options.window ?? 0);
  } catch (error) {
    free(tree);
    throw error;
  }
}

/** Sorts the problem's cloud for as long as `use` takes. */
export async function withHierarchy<Result>(
  given: Problem,
  glance: Glance,
  use: (hierarchy: Hierarchy) => Promise<Result>,
): Promise<Result> {
  // How many numbers were drawn so far may depend on the points' order.
  const problem = { ...given, random: new Random(given.options.seed ?? 0) };
  const { kernels, cloud } = problem;
  await kernels.prepare?.(cloud);
  const curve = await curveFor(problem, glance);
  const sorting = { problem, glance, curve, sorted: await kernels.sort(cloud, curve) };
  let hierarchy;
  try {
    hierarchy = { ...sorting, stride: 1, searcher: await searcherFor(sorting, 1) };
    return await use(hierarchy);
  } finally {
    if (hierarchy) free(hierarchy.searcher);
    sorting.sorted.release();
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

async function thin(hierarchy: Hierarchy, factor: number): Promise<void> {
  free(hierarchy.searcher);
  hierarchy.searcher = await searcherFor(hierarchy, (hierarchy.stride *= factor));
}

/** The survey's first part, over the small nodes. Where those see only ribbons, it starts again on fewer points. */
export async function sound(hierarchy: Hierarchy): Promise<Survey> {
  const { problem, sorted } = hierarchy;
  let sample;
  for (;;) {
    const survey = openSurvey(hierarchy.searcher);
    const excess = readSounding(survey, await search(problem, sorted, planSounding(survey)));
    if (excess === 1) return survey;
    // The glance is too small, and leaves out repeats.
    sample ??= await problem.take(
      stratifiedIndices(problem.cloud.count, BELL_SAMPLE, new Random(0)),
    );
    if (!areRibbonsNoise(survey, sample.positions)) return survey;
    // The ribbons that outlast one thinning are the worst, and would ask for too much.
    await thin(hierarchy, hierarchy.stride > 1 ? 2 : excess);
  }
}

/** Where small nodes lie within thick planes, it gives another survey, on fewer points. */
export async function finishSurvey(hierarchy: Hierarchy, survey: Survey): Promise<Survey> {
  const excess = readSurvey(
    survey,
    await search(hierarchy.problem, hierarchy.sorted, planSurvey(survey)),
  );
  if (excess === 1) return survey;
  await thin(hierarchy, excess);
  return finishSurvey(hierarchy, await sound(hierarchy));
}
