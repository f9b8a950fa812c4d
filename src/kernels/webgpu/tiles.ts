import pickSource from '../../../shaders/pick.wgsl';
import { quadsFor } from '../cloud.js';
import type { TilePick, TiledCloud } from '../mixture.js';
import { pointTexture } from './cloud.js';
import type { Job } from './job.js';
import { lanesFor, WORKGROUP, workgroupsFor } from './slices.js';
import type { GpuSortedCloud } from './sort.js';
import { listTexture, uploadTable } from './table.js';

export interface GpuTiledCloud extends TiledCloud {
  texture: GPUTexture;
  /** As in shaders/expect-points.wgsl. */
  tileOf: GPUTexture;
  states: GPUTexture;
}

export async function pick(
  job: Job,
  cloud: GpuSortedCloud | GpuTiledCloud,
  { from, starts, open }: TilePick,
): Promise<GpuTiledCloud> {
  const { dim } = cloud;
  const tiles = starts.length - 1;
  const count = starts[tiles];
  const copying = count < cloud.count;
  // Lanes that only copy share no work, so a real GPU can have more of them.
  const lanes = open ? lanesFor(job, tiles) : lanesFor(job, tiles, WORKGROUP);
  const both = new Uint32Array(2 * starts.length);
  for (let tile = 0; tile <= tiles; tile++) {
    both[2 * tile] = from[tile];
    both[2 * tile + 1] = starts[tile];
  }
  const sink = pointTexture(job, copying ? count : 1, dim);
  const [tileOf, states] = [listTexture(job, count), listTexture(job, count, 4)];
  const onlyOpen = copying && open && 'states' in cloud;
  const bindings = {
    settings: Uint32Array.of(tiles, lanes, Number(copying), Number(Boolean(onlyOpen))),
    source: cloud.texture,
    sink,
    starts: both,
    open: onlyOpen ? uploadTable(job, open, 1) : states,
    states: onlyOpen ? cloud.states : states,
    tileOf,
  };
  await job.dispatch(
    { name: 'pick', source: pickSource, parameters: { dim, quads: quadsFor(dim) } },
    bindings,
    workgroupsFor(lanes * tiles),
  );
  await job.collect();
  return {
    dim,
    count,
    starts,
    texture: copying ? sink : cloud.texture,
    tileOf,
    states,
    release: job.keepAll([sink, tileOf, states]),
  };
}
