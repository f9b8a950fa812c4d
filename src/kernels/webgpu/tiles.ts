import pickSource from '../../../shaders/pick.wgsl';
import type { TilePick, TiledCloud } from '../mixture.js';
import { pointTexture } from './cloud.js';
import type { Job } from './job.js';
import { shaderFor, type Shader } from './program.js';
import { IN_STEP, lanesFor, WORKGROUP, workgroupsFor } from './slices.js';
import type { GpuSortedCloud } from './sort.js';
import { coupleTexture, listTexture, uploadTable } from './table.js';

export interface GpuTiledCloud extends TiledCloud {
  texture: GPUTexture;
  /** As in shaders/expect-points.wgsl. */
  states: GPUTexture;
}

export const pickShader = (dim: number): Shader => shaderFor(dim, 'pick', pickSource);

async function copied(
  job: Job,
  cloud: GpuSortedCloud | GpuTiledCloud,
  { from, starts, open }: TilePick,
): Promise<GPUTexture> {
  const { dim } = cloud;
  const tiles = starts.length - 1;
  // Lanes that only copy share no work and need no barrier, so every adapter can have more of them.
  const lanes = open ? lanesFor(job, tiles) : Math.max(IN_STEP, lanesFor(job, tiles, WORKGROUP));
  const onlyOpen = open && 'states' in cloud;
  const bindings = {
    settings: Uint32Array.of(tiles, lanes, onlyOpen ? 1 : 0),
    source: cloud.texture,
    sink: pointTexture(job, starts[tiles], dim),
    sourceStarts: from,
    sinkStarts: starts,
    open: onlyOpen ? uploadTable(job, open, 1) : listTexture(job, 1),
    states: onlyOpen ? cloud.states : cloud.texture,
  };
  await job.dispatch(pickShader(dim), bindings, workgroupsFor(lanes * tiles));
  return bindings.sink;
}

export async function pick(
  job: Job,
  cloud: GpuSortedCloud | GpuTiledCloud,
  choice: TilePick,
): Promise<GpuTiledCloud> {
  const { starts } = choice;
  const count = starts[starts.length - 1];
  const copy = count < cloud.count ? await copied(job, cloud, choice) : undefined;
  const states = coupleTexture(job, count);
  await job.collect();
  return {
    dim: cloud.dim,
    count,
    starts,
    texture: copy ?? cloud.texture,
    states,
    release: job.keepAll(copy ? [copy, states] : [states]),
  };
}
