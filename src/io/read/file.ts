// A file on disk as a source of bytes. Node only.
import { open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { HyperplanesError } from '../../errors.js';
import { withoutControls } from './faults.js';
import { accessFault, type ByteSource, openSource } from './source.js';
import type { ReadOptions } from './types.js';

export interface FileSource extends ByteSource {
  /** When the file last changed, in milliseconds. A pipe has no such time, and cannot be opened again. */
  modified?: number;
  close(): Promise<void>;
}

/** Node aborts on a single read of 2 GiB or more. */
const LONGEST_READ = 1 << 30;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission to read it was denied',
  EISDIR: 'it is a folder, not a file',
};

export function localPath(location: string | URL): string {
  if (typeof location === 'string' && !/^(file|https?):\/\//.test(location)) return location;
  try {
    return fileURLToPath(location);
  } catch (cause) {
    throw new HyperplanesError(
      'file-access',
      `${withoutControls(String(location))}: only local files are opened. Download it first.`,
      { cause },
    );
  }
}

/** The caller closes it. */
export async function openFile(
  location: string | URL,
  options: ReadOptions = {},
): Promise<FileSource> {
  const path = localPath(location);
  const name = withoutControls(options.name ?? path);
  const refuse = (cause: NodeJS.ErrnoException): never => {
    const reason = REASONS[cause.code ?? ''];
    throw reason
      ? new HyperplanesError('file-access', `${name}: ${reason}.`, { cause })
      : accessFault(name, cause);
  };
  const handle = await open(path).catch(refuse);
  const close = (): Promise<void> => handle.close();
  try {
    const stats = await handle.stat().catch(refuse);
    const { size, mtimeMs: modified } = stats;
    if (stats.isDirectory()) refuse(Object.assign(new Error('EISDIR'), { code: 'EISDIR' }));
    if (!stats.isFile())
      return {
        ...(await openSource(handle.createReadStream(), { ...options, name })),
        close,
      };
    const read = async (offset: number, length: number): Promise<Uint8Array> => {
      const { buffer } = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, size - offset)));
      const bytes = new Uint8Array(buffer);
      for (let done = 0; done < bytes.length;) {
        const { bytesRead } = await handle
          .read(bytes, done, Math.min(bytes.length - done, LONGEST_READ), offset + done)
          .catch(refuse);
        if (bytesRead === 0) throw accessFault(name, 'it shrank while it was being read');
        done += bytesRead;
      }
      return bytes;
    };
    return { name, size, read, modified, close };
  } catch (error) {
    // Not awaited: closing waits for a read, and a pipe may have stalled.
    close().catch(() => {});
    throw error;
  }
}
