import source from '../../../shaders/tally.wgsl';
import { PIXELS, type Tallies, type Tally, type TallyLayout } from '../tally.js';
import { quadsFor } from '../cloud.js';
import type { GpuCloud } from './cloud.js';
import { runJob, type Job } from './job.js';
import { finite, WORKGROUP } from './slices.js';

const [TABLE_TEXELS, ROW_LABELS] = [1024, 1024];

/** The labels' bits travel as floats, which is only a view of them. */
const asFloats = ({ buffer, byteOffset, length }: Int32Array): Float32Array =>
  new Float32Array(buffer, byteOffset, length);

function uploadTable(job: Job, { dim, axes, floors, grids }: TallyLayout): GPUTexture {
  const [planes, width] = [grids.length / 4, 4 * quadsFor(dim)];
  const record = 12 + 3 * width;
  const rows = Math.max(1, Math.ceil((planes * record) / 4 / TABLE_TEXELS));
  const table = new Float32Array(4 * TABLE_TEXELS * rows);
  const words = new Uint32Array(table.buffer);
  for (let plane = 0, from = 0; plane < planes; plane++) {
    for (let axis = 0; axis < 3; axis++) {
      words[plane * record + axis] = grids[4 * plane + axis];
      table[plane * record + 8 + axis] = floors[3 * plane + axis];
      for (let k = 0; k < dim; k++)
        table[plane * record + 12 + axis * width + k] = finite(axes[from++]);
      table[plane * record + 4 + axis] = finite(axes[from++]);
    }
  }
  const texture = job.texture(TABLE_TEXELS, rows);
  job.writeRows(texture, 0, table);
  return texture;
}

function writeLabelRows(job: Job, texture: GPUTexture, labels: Int32Array): void {
  const rows = Math.floor(labels.length / ROW_LABELS);
  if (rows) job.writeRows(texture, 0, asFloats(labels.subarray(0, rows * ROW_LABELS)));
  if (rows * ROW_LABELS === labels.length) return;
  const last = new Int32Array(ROW_LABELS);
  last.set(labels.subarray(rows * ROW_LABELS));
  job.writeRows(texture, rows, asFloats(last));
}

export async function openTally(opening: Job, layout: TallyLayout): Promise<Tally> {
  const { runtime } = opening;
  const firstCell = (6 * layout.grids.length) / 4;
  const words = firstCell + 2 * layout.cells;
  const shader = { name: 'tally', source, parameters: { dim: layout.dim, pixels: PIXELS } };
  const planes = uploadTable(opening, layout);
  const sums = opening.storage(4 * words);
  await opening.collect();
  opening.keep(planes);
  opening.keep(sums);

  async function add(job: Job, { chunks }: GpuCloud, all: Int32Array): Promise<void> {
    if (chunks.length === 0) return;
    const labels = job.texture(ROW_LABELS / 4, Math.ceil(chunks[0].count / ROW_LABELS));
    const settings = chunks.map(({ count }) => job.upload(Uint32Array.of(count, firstCell)));
    // A job that is refused memory runs again, so all of it is asked for before any point is counted.
    await job.collect();
    for (const [c, { texture: points, first, count }] of chunks.entries()) {
      writeLabelRows(job, labels, all.subarray(first, first + count));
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
