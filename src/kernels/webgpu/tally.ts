import source from '../../../shaders/tally.wgsl';
import { PIXELS, type Tallies, type Tally, type TallyLayout } from '../tally.js';
import { headWords } from '../mixture.js';
import type { GpuCloud } from './cloud.js';
import { runJob, type Job } from './job.js';
import { shaderFor } from './program.js';
import { finite, WORKGROUP } from './slices.js';
import { listTexture, uploadTable, writeTable } from './table.js';

/** As in shaders/tally.wgsl. */
function packPlanes({ dim, axes, floors, grids }: TallyLayout): Float32Array {
  const [planes, head] = [grids.length / 4, headWords(dim)];
  const record = 4 + 3 * head;
  const table = new Float32Array(planes * record);
  const words = new Uint32Array(table.buffer);
  for (let plane = 0, from = 0; plane < planes; plane++) {
    const at = plane * record;
    for (let axis = 0; axis < 3; axis++) {
      table[at + 1 + axis] = floors[3 * plane + axis];
      for (let k = 0; k <= dim; k++) table[at + 4 + axis * head + k] = finite(axes[from++]);
    }
    for (let k = 0; k < 3 && grids[4 * plane] > 0; k++) words[at + k] = grids[4 * plane + k];
  }
  return table;
}

export async function openTally(opening: Job, layout: TallyLayout): Promise<Tally> {
  const { runtime } = opening;
  const firstCell = (6 * layout.grids.length) / 4;
  const words = firstCell + 2 * layout.cells;
  const shader = shaderFor(layout.dim, 'tally', source, { pixels: PIXELS });
  const planes = uploadTable(opening, packPlanes(layout));
  const sums = opening.storage(4 * words);
  await opening.collect();
  opening.keep(planes);
  opening.keep(sums);

  async function add(job: Job, { chunks }: GpuCloud, all: Int32Array): Promise<void> {
    if (chunks.length === 0) return;
    const labels = listTexture(job, chunks[0].count / 4, 4);
    const settings = chunks.map(({ count }) => job.upload(Uint32Array.of(count, firstCell)));
    // A job that is refused memory runs again, so all of it is asked for before any point is counted.
    await job.collect();
    for (const [c, { texture: points, first, count }] of chunks.entries()) {
      writeTable(job, labels, all.subarray(first, first + count));
      await job.dispatch(
        shader,
        { points, labels, planes, settings: settings[c], sums },
        Math.ceil(count / 4 / WORKGROUP),
      );
    }
  }

  async function read(job: Job): Promise<Tallies> {
    const all = new Uint32Array(words);
    await job.fetch(sums, all);
    await job.collect();
    return { extents: new Float32Array(all.buffer, 0, firstCell), cells: all.subarray(firstCell) };
  }

  return {
    add: (cloud: GpuCloud, labels) => runJob(runtime, (job) => add(job, cloud, labels)),
    read: () => runJob(runtime, read),
    release: () =>
      runtime.afterJobs(() => [planes, sums].forEach((each) => runtime.pool.release(each))),
  };
}
