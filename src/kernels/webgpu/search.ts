import centresSource from '../../../shaders/search-centres.wgsl';
import climbSource from '../../../shaders/search-climb.wgsl';
import drawsSource from '../../../shaders/search-draws.wgsl';
import { quadsFor } from '../cloud.js';
import {
  CELL_WORDS,
  FIRST_WINDOW,
  foundWords,
  LANES,
  MOST_DRAWN_DIM,
  NULL_CONTRAST,
  REACH,
  RIDGE,
  SALT_MASK,
  SETTLED,
  type SearchBatch,
} from '../search.js';
import type { Job } from './job.js';
import { shaderFor, type Shader } from './program.js';
import { lanesFor, workgroupsFor } from './slices.js';
import type { GpuSortedCloud } from './sort.js';
import { uploadTable } from './table.js';
import type { GpuTiledCloud } from './tiles.js';

const SHARED = {
  firstWindow: FIRST_WINDOW,
  reach: REACH,
  nullContrast: NULL_CONTRAST,
  drawLanes: LANES,
  saltMask: SALT_MASK,
  settled: SETTLED,
};

/** `lanes` share a cell. Climbers that anneal need no draws. */
export function searchShaders(
  dim: number,
  lanes: number,
): { centres: Shader; draws?: Shader; climb: Shader } {
  const annealed = dim > MOST_DRAWN_DIM;
  const climbing = { ...SHARED, annealed, ridge: RIDGE, foundQuads: foundWords(dim) / 4 };
  return {
    centres: shaderFor(dim, 'search-centres', centresSource, { ...SHARED, lanes }),
    ...(!annealed && { draws: shaderFor(dim, 'search-draws', drawsSource, SHARED) }),
    climb: shaderFor(dim, 'search-climb', climbSource, climbing),
  };
}

export async function search(
  job: Job,
  { dim, texture }: GpuSortedCloud | GpuTiledCloud,
  { cells, homes, hints, seed }: SearchBatch,
): Promise<Float32Array> {
  const planeWords = 4 * (quadsFor(dim) + 1);
  const [cellCount, hinted] = [cells.length / CELL_WORDS, hints.length / (2 * dim)];
  const firstHinted = homes.length - hinted;
  const lanes = lanesFor(job, cellCount);
  const { centres, draws, climb } = searchShaders(dim, lanes);

  const result = new Float32Array(homes.length * foundWords(dim));
  const bindings = {
    points: texture,
    cells: uploadTable(job, cells),
    centres: job.scratch(4 * planeWords * cellCount),
    homes: job.upload(homes),
    drawn: job.storage(4 * planeWords * LANES * homes.length),
    found: job.scratch(result.byteLength),
    settings: Uint32Array.of(homes.length, seed, firstHinted),
  };
  const starts = new Float32Array(hinted * LANES * planeWords);
  for (let k = 0; k < 2 * hinted; k++)
    starts.set(hints.subarray(k * dim, (k + 1) * dim), ((k >> 1) * LANES + (k & 1)) * planeWords);
  job.write(bindings.drawn, 4 * planeWords * LANES * firstHinted, starts);

  await job.dispatch(
    centres,
    { ...bindings, settings: Uint32Array.of(cellCount, 0, 0) },
    workgroupsFor(lanes * cellCount),
  );
  if (draws) await job.dispatch(draws, bindings, workgroupsFor(LANES * firstHinted));
  await job.dispatch(climb, bindings, workgroupsFor(homes.length));
  await job.fetch(bindings.found, result);
  return result;
}
