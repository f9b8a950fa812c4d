// Hands a file to the reader of its format.
import { openBin } from './bin.js';
import { readTable } from './binary/table.js';
import { detectFormat } from './detect.js';
import { openE57 } from './e57/e57.js';
import { readGrid } from './grid.js';
import { gunzip, isGzip } from './gzip.js';
import { Reading } from './reading.js';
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

const OPENERS: Record<PointFormat, (reading: Reading) => Promise<OpenedFile>> = {
  las: openLas,
  laz: openLas,
  e57: openE57,
  ply: openPly,
  pcd: openPcd,
  npy: openNpy,
  bin: openBin,
  ptx: async (reading) => () => readPtx(reading),
  obj: async (reading) => () => readObj(reading),
  stl: async (reading) => () => readStl(reading),
  grid: async (reading) => () => readGrid(reading),
  text: async (reading) => () => readTextTable(reading),
};

/** The options that only some formats can heed. */
const NEEDS: [keyof ReadChoices, PointFormat[], string][] = [
  ['box', ['las', 'laz'], 'LAS, LAZ or COPC. Clip the fit instead'],
  ['depth', ['las', 'laz'], 'COPC'],
  ['sampleFaces', ['ply', 'obj', 'stl'], 'a mesh in PLY, OBJ or STL'],
];

export async function openFormat(
  reading: Reading,
): Promise<{ format: PointFormat; opened: OpenedFile }> {
  const format = await detectFormat(reading);
  for (const [option, formats, what] of NEEDS)
    if ((reading.options[option] ?? false) !== false && !formats.includes(format))
      reading.refuseOption(`${reading.nameOf(option)} needs ${what}`);
  return { format, opened: await OPENERS[format](reading) };
}

export async function readBytes(source: ByteSource, options: ReadOptions): Promise<PointFile> {
  const unpacked = (await isGzip(source)) ? await gunzip(new Reading(source, options)) : source;
  const reading = new Reading(unpacked, options);
  const { format, opened } = await openFormat(reading);
  const points = applyTags(
    reading,
    await (typeof opened === 'function' ? opened() : readTable(reading, opened)),
  );
  reportExcluded(reading, points);
  blankNoData(reading, points);
  warnOfDegrees(reading, points);
  warnOfRounding(reading, points);
  noteFlatScan(reading, points);
  await reading.advance(1);
  return { ...points, format, ...reading.report };
}
