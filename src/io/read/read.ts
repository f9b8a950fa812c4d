// Hands a file to the reader of its format.
import { HyperplanesError } from '../../errors.js';
import type { Points } from '../../types.js';
import { readTable } from './binary/table.js';
import { warnOfDegrees } from './degrees.js';
import { detectFormat } from './detect.js';
import { quote } from './faults.js';
import { Job } from './job.js';
import { openLas } from './las/las.js';
import { openNpy } from './npy.js';
import type { OpenedFile } from './opened.js';
import { openPcd } from './pcd/pcd.js';
import { openPly } from './ply/ply.js';
import { type ByteSource, openSource } from './source.js';
import { readTextTable } from './text/table.js';
import type { PointFile, PointFormat, PointSource, ReadOptions } from './types.js';

const OPENERS: Record<PointFormat, (job: Job) => Promise<OpenedFile>> = {
  las: openLas,
  laz: openLas,
  ply: openPly,
  pcd: openPcd,
  npy: openNpy,
  text: async (job) => () => readTextTable(job),
};

const OPTIONS: readonly string[] = ['name', 'format', 'columns', 'signal', 'onProgress'];

export function checkOptions(options: ReadOptions): void {
  const refuse = (message: string): never => {
    throw new HyperplanesError('invalid-option', message);
  };
  if (typeof options !== 'object' || options === null)
    refuse('The options of readPoints must be an object.');
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) refuse(`readPoints has no option ${quote(unknown)}. It has ${OPTIONS.join(', ')}.`);
  const { name = '', columns = [], signal, onProgress } = options;
  if (typeof name !== 'string') refuse('name must be a string.');
  if (!Array.isArray(columns)) refuse('columns must be an array of names or positions.');
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function')
    refuse('signal must be an AbortSignal.');
  if (onProgress !== undefined && typeof onProgress !== 'function')
    refuse('onProgress must be a function.');
  signal?.throwIfAborted();
}

export async function openFormat(job: Job): Promise<{ format: PointFormat; opened: OpenedFile }> {
  const format = await detectFormat(job);
  return { format, opened: await OPENERS[format](job) };
}

/** 2D points get z = 0 in LAS and in most PLY. The file cannot say that they were 2D, so they stay 3D. */
function isPaddedWithZeros({ positions, dim }: Points): boolean {
  if (dim !== 3 || positions.length === 0) return false;
  for (let at = 2; at < positions.length; at += 3) if (positions[at] !== 0) return false;
  return true;
}

export async function readBytes(source: ByteSource, options: ReadOptions): Promise<PointFile> {
  const job = new Job(source, options);
  const { format, opened } = await openFormat(job);
  const points = await (typeof opened === 'function' ? opened() : readTable(job, opened));
  warnOfDegrees(job, points);
  if (!options.columns && isPaddedWithZeros(points))
    job.notes.push('Every z is 0. To find lines in 2D, pick the columns x and y (--columns).');
  await job.advance(1);
  return { ...points, format, notes: job.notes, warnings: job.warnings };
}

export async function readSource(source: PointSource, options: ReadOptions): Promise<PointFile> {
  checkOptions(options);
  return readBytes(await openSource(source, options), options);
}
