// Hands a file to the reader of its format.
import { HyperplanesError } from '../../errors.js';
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
  if (typeof options !== 'object' || options === null) refuse('The options of readPoints must be an object.');
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) refuse(`readPoints has no option ${quote(unknown)}. It has ${OPTIONS.join(', ')}.`);
  const { name = '', columns = [], signal, onProgress } = options;
  if (typeof name !== 'string') refuse('name must be a string.');
  if (!Array.isArray(columns)) refuse('columns must be an array of names or positions.');
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') refuse('signal must be an AbortSignal.');
  if (onProgress !== undefined && typeof onProgress !== 'function') refuse('onProgress must be a function.');
  signal?.throwIfAborted();
}

export async function openFormat(job: Job): Promise<{ format: PointFormat; opened: OpenedFile }> {
  const format = await detectFormat(job);
  return { format, opened: await OPENERS[format](job) };
}

export async function readBytes(source: ByteSource, options: ReadOptions): Promise<PointFile> {
  const job = new Job(source, options);
  const { format, opened } = await openFormat(job);
  const points = await (typeof opened === 'function' ? opened() : readTable(job, opened));
  warnOfDegrees(job, points);
  await job.advance(1);
  return { ...points, format, notes: job.notes, warnings: job.warnings };
}

export async function readSource(source: PointSource, options: ReadOptions): Promise<PointFile> {
  checkOptions(options);
  return readBytes(await openSource(source, options), options);
}
