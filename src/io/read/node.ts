import { stat } from 'node:fs/promises';
import { openLocation, readFrom, streamFrom } from './entry.js';
import { openFile } from './file.js';
import { isWebAddress } from './http.js';
import { checkReadOptions } from './options.js';
import { countRecords, type Open } from './stream.js';
import type { FileStream, Location, PointFile, ReadOptions } from './types.js';

export type { FileStream, PointFile, PointFormat, PointSource, ReadOptions } from './types.js';

const open: Open = (location, options) =>
  (typeof location === 'string' || location instanceof URL) && !isWebAddress(location)
    ? openFile(location, options)
    : openLocation(location, options);

/** Reads a file of points, or several as one cloud, from a path, a URL, bytes or a stream. */
export function readPoints(
  source: Location | readonly Location[],
  options: ReadOptions = {},
): Promise<PointFile> {
  return readFrom(source, options, open);
}

/** As `readPoints`, but a binary file is read again on each pass of a fit, and is never held. */
export function streamPoints(
  source: Location | readonly Location[],
  options: ReadOptions = {},
): Promise<FileStream> {
  return streamFrom(source, options, open);
}

/** How many points `streamPoints` would leave on disk. A pipe is left unread. */
export async function countStreamed(path: string, options: ReadOptions): Promise<number> {
  checkReadOptions(options);
  if (!(await stat(path).catch(() => undefined))?.isFile()) return 0;
  const file = await openFile(path, options);
  return countRecords(file, options).finally(file.close);
}
