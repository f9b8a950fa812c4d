// Random access to a file's bytes, wherever they are.
import { HyperplanesError } from '../../errors.js';
import { withoutControls } from './faults.js';
import type { PointSource, ReadOptions } from './types.js';

export interface ByteSource {
  /** Safe to print. */
  name: string;
  size: number;
  /** Gives fewer bytes only at the end of the file. They may be the caller's own, so never change them. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** Large enough to hide the cost of a read, small enough to stay in cache while its columns are gathered. */
export const BLOCK_BYTES = 1 << 20;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** One character a byte, so that an index into the text is also one into the bytes. TextDecoder's own latin1 differs by platform. */
export const latin1 = (bytes: Uint8Array): string =>
  new TextDecoder('utf-16le').decode(new Uint16Array(bytes));

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function accessFault(name: string, cause: unknown): HyperplanesError {
  const reason = withoutControls(cause instanceof Error ? cause.message : String(cause));
  return new HyperplanesError('file-access', `${name}: cannot be read: ${reason}`, { cause });
}

export async function openSource(
  source: PointSource,
  { name: given, signal }: ReadOptions = {},
): Promise<ByteSource> {
  const name = withoutControls(given ?? (source instanceof File ? source.name : 'input'));
  if (source instanceof Blob) return blobSource(name, source);
  if (source instanceof ArrayBuffer) return memorySource(name, [new Uint8Array(source)]);
  if (ArrayBuffer.isView(source)) return memorySource(name, [bytesOf(source)]);
  if (source instanceof ReadableStream || Symbol.asyncIterator in Object(source)) {
    return memorySource(name, await drain(name, source, signal));
  }
  throw new HyperplanesError(
    'invalid-option',
    'readPoints takes a File, a Blob, bytes, a stream of bytes, a whole http(s) address or, in Node, a path.',
  );
}

const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

function blobSource(name: string, blob: Blob): ByteSource {
  const read = (offset: number, length: number): Promise<Uint8Array> =>
    blob
      .slice(offset, offset + length)
      .arrayBuffer()
      .then(
        (buffer) => new Uint8Array(buffer),
        (cause) => Promise.reject(accessFault(name, cause)),
      );
  return { name, size: blob.size, read };
}

export function memorySource(name: string, parts: Uint8Array[]): ByteSource {
  const starts = [0];
  for (const part of parts) starts.push(starts[starts.length - 1] + part.length);
  let first = 0;
  const read = async (offset: number, length: number): Promise<Uint8Array> => {
    // Reads mostly run forwards, so the search starts where the last one did.
    while (first > 0 && starts[first] > offset) first--;
    while (first < parts.length && starts[first + 1] <= offset) first++;
    const pieces = [];
    for (let i = first; i < parts.length && starts[i] < offset + length; i++) {
      pieces.push(parts[i].subarray(Math.max(0, offset - starts[i]), offset + length - starts[i]));
    }
    return concatenate(pieces);
  };
  return { name, size: starts[parts.length], read };
}

/** Safari's streams are not async iterable. */
function iterate(stream: ReadableStream<unknown> | AsyncIterable<unknown>): AsyncIterator<unknown> {
  if (!(stream instanceof ReadableStream)) return stream[Symbol.asyncIterator]();
  const reader = stream.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  };
}

async function drain(
  name: string,
  stream: ReadableStream<unknown> | AsyncIterable<unknown>,
  signal?: AbortSignal,
): Promise<Uint8Array[]> {
  const parts: Uint8Array[] = [];
  let chunks: AsyncIterator<unknown> | undefined;
  let stopWaiting = (): void => {};
  const onAbort = (): void => stopWaiting();
  signal?.addEventListener('abort', onAbort);
  try {
    const { next } = (chunks = iterate(stream));
    for (;;) {
      signal?.throwIfAborted();
      // A stalled stream must not hold up an abort.
      const { done, value } = await new Promise<IteratorResult<unknown>>((resolve, reject) => {
        stopWaiting = reject;
        Promise.resolve(next.call(chunks)).then(resolve, reject);
      });
      if (done) return parts;
      if (!ArrayBuffer.isView(value))
        throw new TypeError(`the stream gave a ${typeof value}, not bytes`);
      // A producer may fill the same buffer again.
      parts.push(bytesOf(value).slice());
    }
  } catch (cause) {
    Promise.resolve(chunks?.return?.()).catch(() => {});
    signal?.throwIfAborted();
    throw accessFault(name, cause);
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}
