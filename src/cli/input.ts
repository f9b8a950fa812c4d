import { createReadStream, fstatSync, type BigIntStats } from 'node:fs';
import { blob } from 'node:stream/consumers';
import { refuseOption } from '../input/check-options.js';
import { accessError, identify } from '../io/node/destination.js';
import { readPoints, streamPoints, type PointFile, type ReadOptions } from '../io/read/node.js';

export type ReadFlags = Pick<ReadOptions, 'columns' | 'format'>;

export interface Input {
  points: PointFile | NonNullable<Awaited<ReturnType<typeof streamPoints>>>;
  /** Where the file's bytes can be read again. */
  source?: string | Blob;
}

/** Up to here, holding the points costs a few hundred megabytes and saves decoding them for each pass. */
const MOST_HELD = 10_000_000;

export function identifyInput(file: string): BigIntStats | undefined {
  return file === '-' ? fstatSync(0, { bigint: true }) : identify(file);
}

/** Reads a file, or opens it as a stream if it is large. A pipe can be read only once, so `keepSource` holds its bytes. */
export async function openInput(
  file: string,
  keepSource: boolean,
  options: ReadOptions,
): Promise<Input> {
  const piped = file === '-';
  if (!piped && !identify(file)?.isFIFO()) {
    const stream = await streamPoints(file, { ...options, onProgress: undefined });
    return {
      points: stream && stream.count > MOST_HELD ? stream : await readPoints(file, options),
      source: file,
    };
  }
  if (piped && process.stdin.isTTY)
    refuseOption('Standard input is the terminal. Pipe points in, or name a file.');
  const name = piped ? 'standard input' : file;
  const bytes = piped ? process.stdin : createReadStream(file);
  const source = keepSource
    ? ((await blob(bytes).catch((error) =>
        Promise.reject(accessError(error, 'read', name)),
      )) as Blob)
    : undefined;
  return { points: await readPoints(source ?? bytes, { ...options, name }), source };
}
