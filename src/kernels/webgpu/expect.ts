import chooseSource from '../../../shaders/choose-pairs.wgsl';
import pairsSource from '../../../shaders/expect-pairs.wgsl';
import pointsSource from '../../../shaders/expect-points.wgsl';
import unsortSource from '../../../shaders/unsort.wgsl';
import {
  CUT,
  FREEDOM,
  MOST_SIDED,
  pairWords,
  PROFILE_BINS,
  PROFILE_BINS_PER_SCALE,
  SIDE_ODDS,
  SIDEBAND,
  SURE,
  sumWords,
  type Expectation,
  type MixtureTable,
} from '../mixture.js';
import type { Bindings, Job } from './job.js';
import { shaderFor, type Shader } from './program.js';
import { IN_STEP, lanesFor, uniformOf, workgroupsFor } from './slices.js';
import type { GpuSortedCloud } from './sort.js';
import { Relay, uploadTable } from './table.js';
import type { GpuTiledCloud } from './tiles.js';

/** The parameters of shaders/lib/mixture.wgsl and sides.wgsl. */
export const MIXTURE = { freedom: FREEDOM, cut: CUT, sideOdds: SIDE_ODDS, mostSided: MOST_SIDED };

/** Those that take a point at a time. */
export const pointShaders = (dim: number): Record<'weigh' | 'choose' | 'unsort', Shader> => ({
  weigh: shaderFor(dim, 'expect-points', pointsSource, {
    ...MIXTURE,
    profileBins: PROFILE_BINS,
    binsPerScale: PROFILE_BINS_PER_SCALE,
  }),
  choose: shaderFor(dim, 'choose-pairs', chooseSource, MIXTURE),
  unsort: shaderFor(dim, 'unsort', unsortSource, MIXTURE),
});

/** `lanes` share a pair. */
export const pairShader = (dim: number, lanes: number, hard: boolean): Shader =>
  shaderFor(dim, 'expect-pairs', pairsSource, {
    ...MIXTURE,
    lanes,
    hard,
    sideband: SIDEBAND,
    sure: SURE,
    sumQuads: sumWords(dim) / 4,
  });

function bind(
  job: Job,
  { texture, states }: GpuTiledCloud,
  { tiles, pairs }: MixtureTable,
): Bindings {
  return {
    points: texture,
    states,
    tiles: uploadTable(job, tiles),
    pairs: uploadTable(job, pairs),
  };
}

/** Runs a shader that is built on shaders/lib/fours.wgsl, and sets the cloud's states. */
async function overTiles(
  job: Job,
  shader: Shader,
  { starts, count, states }: GpuTiledCloud,
  { cut }: MixtureTable,
  bindings: Bindings,
  option: number,
): Promise<void> {
  const tiles = starts.length - 1;
  // A real GPU gets a thread for about every four points.
  const lanes = job.runtime.software ? IN_STEP : 2 ** Math.round(Math.log2(1 + count / tiles / 4));
  const settings = uniformOf([tiles, option, lanes], [cut]);
  const relay = new Relay(job, count, states);
  await job.dispatch(
    shader,
    { ...bindings, settings, states: relay.buffer },
    workgroupsFor(lanes * tiles),
  );
  relay.copied();
  job.release(relay.buffer);
}

async function weighPoints(
  job: Job,
  cloud: GpuTiledCloud,
  table: MixtureTable,
  bindings: Bindings,
  profiled: number,
): Promise<Uint32Array> {
  const result = new Uint32Array(profiled * PROFILE_BINS);
  const profiles = job.storage(result.byteLength);
  const shader = pointShaders(cloud.dim).weigh;
  await overTiles(job, shader, cloud, table, { ...bindings, profiles }, profiled);
  await job.fetch(profiles, result);
  return result;
}

async function sumPairs(
  job: Job,
  dim: number,
  { pairs, cut }: MixtureTable,
  bindings: Bindings,
  hard = false,
): Promise<Float32Array> {
  const count = pairs.length / pairWords(dim);
  const result = job.runtime.sumsFor(count * sumWords(dim));
  if (count === 0) return result;
  const lanes = lanesFor(job, count);
  const sums = job.scratch(result.byteLength);
  await job.dispatch(
    pairShader(dim, lanes, hard),
    { ...bindings, sums, settings: uniformOf([count, 0, 0], [cut]) },
    workgroupsFor(lanes * count),
  );
  await job.fetch(sums, result);
  return result;
}

export async function expect(
  job: Job,
  cloud: GpuTiledCloud,
  table: MixtureTable,
  profiled: number,
): Promise<Expectation> {
  const bindings = bind(job, cloud, table);
  return {
    profiles: await weighPoints(job, cloud, table, bindings, profiled),
    sums: await sumPairs(job, cloud.dim, table, bindings),
  };
}

export async function label(
  job: Job,
  { order, ranks, run, copies, total, dim }: GpuSortedCloud,
  cloud: GpuTiledCloud,
  table: MixtureTable,
  mostCopies: number,
): Promise<{ sums: Float32Array; labels: Int32Array }> {
  const bindings = {
    ...bind(job, cloud, table),
    order,
    ranks,
    copies,
    labels: job.scratch(4 * total),
  };
  const { choose, unsort } = pointShaders(dim);
  await overTiles(job, choose, cloud, table, bindings, mostCopies);
  const sums = await sumPairs(job, dim, table, bindings, true);
  await job.dispatch(
    unsort,
    { ...bindings, settings: uniformOf([total, run, 0], [0]) },
    workgroupsFor(total / run),
  );
  const labels = new Int32Array(total);
  await job.fetch(bindings.labels, labels);
  return { sums, labels };
}
