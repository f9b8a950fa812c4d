// A file as a stream of points that can be read again and again.
import type { BinaryTable } from './binary/records.js';
import { streamTable } from './binary/table.js';
import { isGzip } from './gzip.js';
import { Reading } from './reading.js';
import type { OpenedFile } from './opened.js';
import { openFormat, readBytes } from './read.js';
import { accessFault, type ByteSource } from './source.js';
import type { FileStream, Location, ReadOptions } from './types.js';

/** A file on disk has both. Any other source stays readable for good. */
export interface OpenSource extends ByteSource {
  modified?: number;
  close?(): Promise<void>;
}

export type Open = (location: Location, options: ReadOptions) => Promise<OpenSource>;

const streams = (opened: OpenedFile): opened is BinaryTable =>
  typeof opened === 'object' && !opened.whole && !opened.select;

/** From the header alone. A file that has to be held gives 0. */
export async function countRecords(source: ByteSource, options: ReadOptions): Promise<number> {
  if (await isGzip(source)) return 0;
  const { opened } = await openFormat(new Reading(source, options));
  return streams(opened) ? opened.count : 0;
}

async function held(source: ByteSource, options: ReadOptions): Promise<FileStream> {
  const file = await readBytes(source, options);
  const { dim, crs, format, notes, warnings, suggested } = file;
  async function* read(): AsyncGenerator<typeof file> {
    yield file;
  }
  return { dim, count: file.positions.length / dim, crs, read, format, notes, warnings, suggested };
}

export async function streamBytes(
  first: OpenSource,
  options: ReadOptions,
  reopen: () => Promise<OpenSource>,
): Promise<FileStream> {
  if (await isGzip(first)) return held(first, options);
  const quiet = { ...options, onProgress: undefined };
  const reading = new Reading(first, quiet);
  const { format, opened } = await openFormat(reading);
  if (!streams(opened)) return held(first, options);

  // Each pass opens the file for itself, so the stream needs no closing.
  async function* fromDisk(): AsyncGenerator<Uint8Array> {
    const file = await reopen();
    try {
      const unchanged = file.size === first.size && file.modified === first.modified;
      const again = unchanged && (await openFormat(new Reading(file, quiet))).opened;
      if (typeof again !== 'object')
        throw accessFault(file.name, 'it changed while it was being read');
      yield* again.blocks();
    } finally {
      await file.close?.();
    }
  }

  const blocks = first.modified === undefined ? () => opened.blocks() : fromDisk;
  return { ...(await streamTable(reading, opened, blocks)), format, ...reading.report };
}
