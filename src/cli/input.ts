import { createReadStream, fstatSync, type BigIntStats } from 'node:fs';
import { blob } from 'node:stream/consumers';
import { refuseOption } from '../input/check-options.js';
import { accessError, identify } from '../io/node/destination.js';
import { isWebAddress } from '../io/read/http.js';
import { countStreamed, readPoints, streamPoints } from '../io/read/node.js';
import type { FileStream, PointFile, ReadOptions } from '../io/read/types.js';

export interface OpenedInput {
  points: PointFile | FileStream;
  /** Where the bytes of a file that holds just these points can be read again. */
  source?: string | Blob;
}

/** Up to here, holding the points costs a few hundred megabytes and saves decoding them for each pass. */
const MOST_HELD = 10_000_000;

export function identifyInput(file: string): BigIntStats | undefined {
  if (isWebAddress(file)) return undefined;
  return file === '-' ? fstatSync(0, { bigint: true }) : identify(file);
}

/** A pipe can be read only once, so `keepSource` holds its bytes. */
async function openPipe(
  file: string,
  keepSource: boolean,
  options: ReadOptions,
): Promise<OpenedInput> {
  const piped = file === '-';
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

/** Reads the files as one cloud, or opens them as a stream if they are large. */
export async function openInput(
  named: string | string[],
  wantSource: boolean,
  options: ReadOptions,
): Promise<OpenedInput> {
  const files = [named].flat();
  const [first] = files;
  const alone = files.length === 1;
  if (!alone && files.includes('-')) refuseOption('Standard input must be the only input.');
  const keepSource =
    wantSource && alone && !isWebAddress(first) && !options.box && options.depth === undefined;
  if (alone && (first === '-' || identifyInput(first)?.isFIFO()))
    return openPipe(first, keepSource, options);
  let count = 0;
  for (const file of files)
    count += await countStreamed(file, { ...options, onProgress: undefined });
  const points = await (count > MOST_HELD ? streamPoints : readPoints)(files, options);
  return { points, source: keepSource ? first : undefined };
}
