// Hands a file to the reader of its format.
import { openBin } from './bin.js';
import { readTable } from './binary/table.js';
import { detectFormat } from './detect.js';
import { openE57 } from './e57/e57.js';
import { readGrid } from './grid.js';
import { gunzip, isGzip } from './gzip.js';
import { Job } from './job.js';
import { openLas } from './las/las.js';
import { readObj } from './mesh/obj.js';
import { readStl } from './mesh/stl.js';
import { openNpy } from './npy/npy.js';
import type { OpenedFile } from './opened.js';
import { openPcd } from './pcd/pcd.js';
import { openPly } from './ply/ply.js';
import { readPtx } from './ptx.js';
import { warnOfDegrees } from './review/degrees.js';
import { noteFlatScan } from './review/flat-scan.js';
import { blankNoData } from './review/no-data.js';
import { warnOfRounding } from './review/rounding.js';
import type { ByteSource } from './source.js';
import { applyTags, reportExcluded } from './tags.js';
import { readTextTable } from './text/table.js';
import type { PointFile, PointFormat, ReadChoices, ReadOptions } from './types.js';

const OPENERS: Record<PointFormat, (job: Job) => Promise<OpenedFile>> = {
  las: openLas,
  laz: openLas,
  e57: openE57,
  ply: openPly,
  pcd: openPcd,
  npy: openNpy,
  bin: openBin,
  ptx: async (job) => () => readPtx(job),
  obj: async (job) => () => readObj(job),
  stl: async (job) => () => readStl(job),
  grid: async (job) => () => readGrid(job),
  text: async (job) => () => readTextTable(job),
};

/** The options that only some formats can heed. */
const NEEDS: [keyof ReadChoices, PointFormat[], string][] = [
  ['box', ['las', 'laz'], 'LAS, LAZ or COPC. Clip the fit instead'],
  ['depth', ['las', 'laz'], 'COPC'],
  ['sampleFaces', ['ply', 'obj', 'stl'], 'a mesh in PLY, OBJ or STL'],
];

export async function openFormat(job: Job): Promise<{ format: PointFormat; opened: OpenedFile }> {
  const format = await detectFormat(job);
  for (const [option, formats, what] of NEEDS)
    if ((job.options[option] ?? false) !== false && !formats.includes(format))
      job.refuseOption(`${job.nameOf(option)} needs ${what}`);
  return { format, opened: await OPENERS[format](job) };
}

export async function readBytes(source: ByteSource, options: ReadOptions): Promise<PointFile> {
  const unpacked = (await isGzip(source)) ? await gunzip(new Job(source, options)) : source;
  const job = new Job(unpacked, options);
  const { format, opened } = await openFormat(job);
  const points = applyTags(
    job,
    await (typeof opened === 'function' ? opened() : readTable(job, opened)),
  );
  reportExcluded(job, points);
  blankNoData(job, points);
  warnOfDegrees(job, points);
  warnOfRounding(job, points);
  noteFlatScan(job, points);
  await job.advance(1);
  return { ...points, format, ...job.report };
}
