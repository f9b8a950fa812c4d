import type { FileStream, Location, PointFile, ReadOptions } from './types.js';

export type { FileStream, PointFile, PointFormat, PointSource, ReadOptions } from './types.js';

/** Reads a file of points, or several as one cloud. The readers load on first use. */
export async function readPoints(
  source: Location | readonly Location[],
  options: ReadOptions = {},
): Promise<PointFile> {
  return (await import('./entry.js')).readFrom(source, options);
}

/** As `readPoints`, but a binary file is read again on each pass of a fit, and is never held. */
export async function streamPoints(
  source: Location | readonly Location[],
  options: ReadOptions = {},
): Promise<FileStream> {
  return (await import('./entry.js')).streamFrom(source, options);
}
