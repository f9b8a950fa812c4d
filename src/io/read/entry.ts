// `readPoints` and `streamPoints`, given the platform's way of opening a file.
import { HyperplanesError } from '../../errors.js';
import { isWebAddress, openAddress } from './http.js';
import { joinFiles, joinStreams, type Named } from './join.js';
import { checkReadOptions } from './options.js';
import { readBytes } from './read.js';
import { type ByteSource, openSource } from './source.js';
import { type Open, type OpenSource, streamBytes } from './stream.js';
import type { FileStream, Location, PointFile, PointSource, ReadOptions } from './types.js';

export const openLocation = (location: Location, options: ReadOptions): Promise<ByteSource> =>
  isWebAddress(location)
    ? openAddress(location as string | URL, options)
    : openSource(location as PointSource, options);

/** Opens each file in turn, with its share of the progress, and closes it after `use`. */
async function eachFile<T>(
  given: Location | readonly Location[],
  options: ReadOptions,
  open: Open,
  use: (source: OpenSource, options: ReadOptions, location: Location) => Promise<T>,
): Promise<Named<T>[]> {
  checkReadOptions(options);
  const locations: readonly Location[] = Array.isArray(given) ? given : [given];
  if (locations.length === 0)
    throw new HyperplanesError('invalid-option', 'The list of files to read is empty.');
  const parts: Named<T>[] = [];
  for (const [k, location] of locations.entries()) {
    const own: ReadOptions = {
      ...options,
      onProgress: (fraction) => options.onProgress?.((k + fraction) / locations.length),
    };
    const named =
      typeof location === 'string' || location instanceof URL || location instanceof File;
    if (locations.length > 1) own.name = named ? undefined : `${options.name ?? 'input'} ${k + 1}`;
    const source = await open(location, own);
    try {
      parts.push({ name: source.name, content: await use(source, own, location) });
    } finally {
      await source.close?.();
    }
  }
  return parts;
}

export async function readFrom(
  given: Location | readonly Location[],
  options: ReadOptions,
  open: Open = openLocation,
): Promise<PointFile> {
  const parts = await eachFile(given, options, open, readBytes);
  return parts.length > 1 ? joinFiles(parts) : parts[0].content;
}

export async function streamFrom(
  given: Location | readonly Location[],
  options: ReadOptions,
  open: Open = openLocation,
): Promise<FileStream> {
  const parts = await eachFile(given, options, open, (source, own, location) =>
    streamBytes(source, own, () => open(location, own)),
  );
  return parts.length > 1 ? joinStreams(parts) : parts[0].content;
}
