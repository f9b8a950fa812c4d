import { randomBytes } from 'node:crypto';
import {
  closeSync,
  createWriteStream,
  fchmodSync,
  fsync,
  openSync,
  renameSync,
  rmSync,
  writeFile,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import type { ByteChunks } from '../write/bytes.js';
import { accessError, type Destination } from './destination.js';

/** Writes a file whole or not at all. An abort removes the draft at once, so a signal handler may abort and then exit. */
export async function writeAtomically(
  destination: Destination,
  chunks: ByteChunks,
  signal?: AbortSignal,
): Promise<void> {
  signal?.throwIfAborted();
  try {
    // A pipe or a device, such as /dev/null, must not be replaced by a file.
    if (destination.existing?.isFile() === false)
      await pipeline(chunks, createWriteStream(destination.path), { signal });
    else await replace(destination, chunks, signal);
  } catch (error) {
    signal?.throwIfAborted();
    throw accessError(error, 'write', destination.name);
  }
}

async function replace(
  { path, existing }: Destination,
  chunks: ByteChunks,
  signal?: AbortSignal,
): Promise<void> {
  const draft = join(dirname(path), `.hyperplanes-${randomBytes(6).toString('hex')}.tmp`);
  const discard = (): void => rmSync(draft, { force: true });
  // Synchronous, so that no abort falls between making the draft and listening for it.
  const descriptor = openSync(draft, 'wx');
  signal?.addEventListener('abort', discard);
  try {
    try {
      if (existing) keepMode(descriptor, Number(existing.mode));
      for await (const chunk of chunks) await promisify(writeFile)(descriptor, chunk);
      await promisify(fsync)(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, path);
  } finally {
    signal?.removeEventListener('abort', discard);
    discard();
  }
}

function keepMode(descriptor: number, mode: number): void {
  try {
    fchmodSync(descriptor, mode & 0o777);
  } catch {
    // FAT and some network file systems have no modes to keep.
  }
}
