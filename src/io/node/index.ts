// `hyperplanes/io` in Node, where files may also be named by path.
import { readFile } from 'node:fs/promises';
import { HyperplanesError } from '../../errors.js';
import type { FitResult } from '../../types.js';
import { readResult as readResultBytes } from '../index.js';
import { localPath, openFile } from '../read/file.js';
import type { ByteChunks } from '../write/bytes.js';
import {
  encodeFrom,
  encodeResult as encodeWithBytes,
  type EncodeOptions as BrowserOptions,
} from '../write/encode.js';
import { formatOf } from '../write/formats.js';
import { decodeJson } from '../write/json/decode.js';
import { writeAtomically } from './atomic.js';
import { accessError, checkDestination, identify } from './destination.js';

export {
  levelTransform,
  listFaces,
  planeColor,
  withUp,
  type FaceRecord,
  type OutputFormat,
} from '../index.js';

type Source = string | URL | Blob | Uint8Array | ArrayBuffer;

export type EncodeOptions = BrowserOptions<Source>;

function isPath(source: unknown): source is string | URL {
  return typeof source === 'string' || source instanceof URL;
}

/** The bytes of a file that holds a result, a chunk at a time. */
export async function* encodeResult(result: FitResult, options: EncodeOptions): ByteChunks {
  const source = options?.format === 'las' ? options.source : undefined;
  if (!isPath(source)) return yield* encodeWithBytes(result, { ...options, source });
  const file = await openFile(source);
  try {
    yield* encodeFrom(result, options, file);
  } finally {
    await file.close();
  }
}

/** Writes a file whole or not at all, and never over `source`. Its name chooses the format unless `format` does. */
export async function writeResult(
  path: string | URL,
  result: FitResult,
  options: Partial<EncodeOptions> = {},
): Promise<void> {
  if (!isPath(path))
    throw new HyperplanesError(
      'invalid-option',
      'writeResult takes the path first, and then the result.',
    );
  const name = localPath(path);
  const { format = formatOf(name), source, signal } = options;
  const destination = checkDestination(name, isPath(source) ? [identify(localPath(source))] : []);
  await writeAtomically(destination, encodeResult(result, { ...options, format }), signal);
}

/** Opens a result that this release or any earlier one stored as JSON. */
export async function readResult(source: Source): Promise<FitResult> {
  if (!isPath(source)) return readResultBytes(source);
  const name = localPath(source);
  return decodeJson(
    await readFile(name).catch((error) => Promise.reject(accessError(error, 'read', name))),
    name,
  );
}
