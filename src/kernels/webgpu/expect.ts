import chooseSource from '../../../shaders/choose-pairs.wgsl';
import pairsSource from '../../../shaders/expect-pairs.wgsl';
import pointsSource from '../../../shaders/expect-points.wgsl';
import unsortSource from '../../../shaders/unsort.wgsl';
import { quadsFor } from '../cloud.js';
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
import type { Shader, ShaderParameters } from './program.js';
import { lanesFor, uniformOf, workgroupsFor } from './slices.js';
import type { GpuSortedCloud } from './sort.js';
import { Relay, uploadTable } from './table.js';
import type { GpuTiledCloud } from './tiles.js';

export const parametersFor = (dim: number): ShaderParameters => ({
  dim,
  quads: quadsFor(dim),
  freedom: FREEDOM,
  cut: CUT,
  sideOdds: SIDE_ODDS,
  mostSided: MOST_SIDED,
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
  // llvmpipe runs eight threads in step. A real GPU gets one for about every four points.
  const lanes = job.runtime.software ? 8 : 2 ** Math.round(Math.log2(1 + count / tiles / 4));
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
  const parameters = {
    ...parametersFor(cloud.dim),
    profileBins: PROFILE_BINS,
    binsPerScale: PROFILE_BINS_PER_SCALE,
  };
  const shader = { name: 'expect-points', source: pointsSource, parameters };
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
  const result = new Float32Array(count * sumWords(dim));
  if (count === 0) return result;
  const lanes = lanesFor(job, count);
  const sums = job.scratch(result.byteLength);
  const parameters = {
    ...parametersFor(dim),
    lanes,
    hard,
    sideband: SIDEBAND,
    sure: SURE,
    sumQuads: sumWords(dim) / 4,
  };
  await job.dispatch(
    { name: 'expect-pairs', source: pairsSource, parameters },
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
  const choose = { name: 'choose-pairs', source: chooseSource, parameters: parametersFor(dim) };
  await overTiles(job, choose, cloud, table, bindings, mostCopies);
  const sums = await sumPairs(job, dim, table, bindings, true);
  const shader = { name: 'unsort', source: unsortSource, parameters: parametersFor(dim) };
  await job.dispatch(
    shader,
    { ...bindings, settings: uniformOf([total, run, 0], [0]) },
    workgroupsFor(total / run),
  );
  const labels = new Int32Array(total);
  await job.fetch(bindings.labels, labels);
  return { sums, labels };
}
