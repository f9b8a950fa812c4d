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
import { BELL_SAMPLE, LEAF_POINTS_PER_DIM } from './constants.js';
import type { Eye } from './eye.js';
import type { Glance } from './glance.js';
import { curveFor } from './lattice.js';
import type { Batch } from './search-plan.js';
import type { Searcher } from './searcher.js';
import { isThinned, unitStrides, type Strides } from './strides.js';
import type { Survey } from './survey.js';

interface Sorting {
  /** With random numbers of its own. */
  problem: Problem;
  glance: Glance;
  curve: Curve;
  sorted: SortedCloud;
}

export interface Hierarchy extends Sorting {
  /** The survey may replace it by one on fewer points. */
  searcher: Searcher;
  /** What the probes for clumps saw. */
  sightings: Float32Array;
}

/** On a new tree. The caller frees it. `probes` go with its leaves, so they cost no readback. */
async function searcherFor(
  { problem, glance, curve, sorted }: Sorting,
  strides: Strides,
  eye: Eye | undefined,
  probes: Uint32Array = new Uint32Array(0),
): Promise<Pick<Hierarchy, 'searcher' | 'sightings'>> {
  const { kernels, options, checkpoint } = problem;
  const { dim, keys } = sorted;
  await checkpoint('search', 0.15);
  const tree = divide(keys, dim, curve.axes, LEAF_POINTS_PER_DIM * dim, strides);
  try {
    const { leaves } = tree;
    const starts = new Uint32Array(probes.length + leaves.length);
    starts.set(probes);
    starts.set(leaves, probes.length);
    const boxes = await kernels.bounds(sorted, starts, curve.axes);
    const seen = 2 * dim * probes.length;
    return {
      sightings: boxes.slice(0, seen),
      searcher: openSearcher(tree, boxes.subarray(seen), glance, options.window ?? 0, eye),
    };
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
  const sorting = { problem, glance, curve, sorted };
  let hierarchy;
  try {
    const first = await searcherFor(
      sorting,
      unitStrides(sorted.count),
      undefined,
      planProbes(sorted.count),
    );
    hierarchy = { ...sorting, ...first };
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

async function thin(hierarchy: Hierarchy, strides: Strides): Promise<void> {
  // Fewer points may no longer show it.
  const { eye } = hierarchy.searcher;
  free(hierarchy.searcher);
  hierarchy.searcher = (await searcherFor(hierarchy, strides, eye)).searcher;
}

/** The survey's first part, over the small nodes. Where those see only clumps or ribbons, it takes fewer points. */
export async function sound(hierarchy: Hierarchy): Promise<Survey> {
  const { sorted, sightings } = hierarchy;
  const strides = stridesOverClumps(sightings, sorted.dim, sorted.count);
  if (isThinned(strides)) await thin(hierarchy, strides);
  return soundPastRibbons(hierarchy);
}

async function soundPastRibbons(hierarchy: Hierarchy): Promise<Survey> {
  const { problem, sorted } = hierarchy;
  for (let sample; ;) {
    const survey = openSurvey(hierarchy.searcher);
    const strides = readSounding(survey, await search(problem, sorted, planSounding(survey)));
    if (strides.length === 0) return survey;
    // The glance is too small, and leaves out repeats.
    sample ??= await problem.take(
      stratifiedIndices(problem.cloud.count, BELL_SAMPLE, new Random(0)),
    );
    if (!areRibbonsNoise(survey, sample.positions)) return survey;
    await thin(hierarchy, strides);
  }
}

/** Where small nodes lie within thick planes, it gives another survey, on fewer points. */
export async function finishSurvey(hierarchy: Hierarchy, survey: Survey): Promise<Survey> {
  const strides = readSurvey(
    survey,
    await search(hierarchy.problem, hierarchy.sorted, planSurvey(survey)),
  );
  if (strides.length === 0) return survey;
  await thin(hierarchy, strides);
  return finishSurvey(hierarchy, await soundPastRibbons(hierarchy));
}
