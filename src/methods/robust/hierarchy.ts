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
  planProbes,
  planSounding,
  planSurvey,
  readSounding,
  readSurvey,
  stridesOverClumps,
} from './compiled.js';
import { BELL_SAMPLE, LEAF_POINTS_PER_DIM, REPEATED_RAYS } from './constants.js';
import type { Glance } from './glance.js';
import { curveFor } from './lattice.js';
import type { Batch } from './search-plan.js';
import type { Searcher } from './searcher.js';
import type { Survey } from './survey.js';
import type { Strides } from './tree.js';

interface Sorting {
  /** With random numbers of its own. */
  problem: Problem;
  glance: Glance;
  curve: Curve;
  sorted: SortedCloud;
  /** The first tree's boxes show them. */
  clumps: Strides;
}

export interface Hierarchy extends Sorting {
  /** The survey may replace it by one in which about one point of each clump counts, and at most one in `stride`. */
  searcher: Searcher;
  stride: number;
}

/** On a new tree. The caller frees it. The first has no `strides`, and sets the `clumps`, which so cost no readback. */
async function searcherFor(sorting: Sorting, strides?: Strides): Promise<Searcher> {
  const { problem, glance, curve, sorted, clumps } = sorting;
  const { kernels, options, checkpoint } = problem;
  const { dim, count, keys } = sorted;
  await checkpoint('search', 0.15);
  const probes = planProbes(strides || dim !== 3 ? 0 : count);
  const tree = divide(keys, dim, curve.axes, LEAF_POINTS_PER_DIM * dim, strides ?? clumps);
  try {
    const { leaves } = tree;
    const starts = new Uint32Array(probes.length + leaves.length);
    starts.set(probes);
    starts.set(leaves, probes.length);
    const boxes = await kernels.bounds(sorted, starts, curve.axes);
    const seen = 2 * dim * probes.length;
    if (seen > 0) sorting.clumps = stridesOverClumps(boxes.subarray(0, seen), count);
    return openSearcher(tree, boxes.subarray(seen), glance, options.window ?? 0);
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
  const sorted = await kernels.sort(cloud, curve);
  const sorting = { problem, glance, curve, sorted, clumps: Float32Array.of(1) };
  let hierarchy;
  try {
    const searcher = await searcherFor(sorting);
    hierarchy = { ...sorting, stride: 1, searcher };
    return await use(hierarchy);
  } finally {
    if (hierarchy) free(hierarchy.searcher);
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

async function thin(hierarchy: Hierarchy, factor: number): Promise<void> {
  free(hierarchy.searcher);
  hierarchy.stride *= factor;
  const strides = hierarchy.clumps.map((each) => Math.max(each, hierarchy.stride));
  hierarchy.searcher = await searcherFor(hierarchy, strides);
}

/** The survey's first part, over the small nodes. Where those see only clumps or ribbons, it takes fewer points. */
export async function sound(hierarchy: Hierarchy): Promise<Survey> {
  const { problem, sorted, clumps } = hierarchy;
  const most = Math.max(...clumps);
  if (most > 1 && hierarchy.stride === 1) await thin(hierarchy, 1);
  let sample;
  for (;;) {
    const survey = openSurvey(hierarchy.searcher);
    const excess = readSounding(survey, await search(problem, sorted, planSounding(survey)));
    if (excess === 1) return survey;
    // Rays that are clumps where they lie apart are ribbons where they crowd, which is proof enough for one thinning.
    if (most <= REPEATED_RAYS || hierarchy.stride > 1) {
      // The glance is too small, and leaves out repeats.
      sample ??= await problem.take(
        stratifiedIndices(problem.cloud.count, BELL_SAMPLE, new Random(0)),
      );
      if (!areRibbonsNoise(survey, sample.positions)) return survey;
    }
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
