import { stat } from 'node:fs/promises';
import type { PointStream } from '../../types.js';
import { streamTable } from './binary/table.js';
import { localPath, openFile } from './file.js';
import { Job } from './job.js';
import { checkOptions, openFormat, readBytes, readSource } from './read.js';
import { accessFault } from './source.js';
import type { FileReport, PointFile, PointSource, ReadOptions } from './types.js';

export type { PointFile, PointFormat, PointSource, ReadOptions } from './types.js';

/** Reads LAS, LAZ, COPC, PLY, PCD, NumPy or a text table, from a path, a `file:` URL, bytes or a stream. */
export async function readPoints(
  source: string | URL | PointSource,
  options: ReadOptions = {},
): Promise<PointFile> {
  if (typeof source !== 'string' && !(source instanceof URL)) return readSource(source, options);
  checkOptions(options);
  const file = await openFile(source, options);
  try {
    return await readBytes(file, options);
  } finally {
    await file.close();
  }
}

/** Opens a binary file for a fit in bounded memory. Gives undefined for text and for a pipe, which it leaves unread. */
export async function streamPoints(
  path: string | URL,
  options: ReadOptions = {},
): Promise<(PointStream & FileReport) | undefined> {
  checkOptions(options);
  if ((await stat(localPath(path)).catch(() => undefined))?.isFile() === false) return undefined;
  const first = await openFile(path, options);

  // Each pass opens the file for itself, so the stream needs no closing.
  async function* blocks(): AsyncGenerator<Uint8Array> {
    const file = await openFile(path, options);
    try {
      const unchanged = file.size === first.size && file.modified === first.modified;
      const opened = unchanged && (await openFormat(new Job(file, options))).opened;
      if (typeof opened !== 'object')
        throw accessFault(file.name, 'it changed while it was being read');
      yield* opened.blocks();
    } finally {
      await file.close();
    }
  }

  try {
    const job = new Job(first, options);
    const { format, opened } = await openFormat(job);
    if (typeof opened === 'function' || opened.whole) return undefined;
    return {
      ...(await streamTable(job, opened, blocks)),
      format,
      notes: job.notes,
      warnings: job.warnings,
    };
  } finally {
    await first.close();
  }
}
