// A file at a web address as a source of bytes: in ranges where only a part is wanted, and otherwise whole.
import { HyperplanesError } from '../../errors.js';
import { withoutControls } from './faults.js';
import { accessFault, type ByteSource, openSource } from './source.js';
import type { ReadOptions } from './types.js';

/** Enough for a header and its records, which are read in many small pieces. */
const HEAD_BYTES = 1 << 16;
const PARTIAL_CONTENT = 206;
/** Up to here, a server that knows no ranges may send the whole file. */
const MOST_UNASKED = 64 * 2 ** 20;

export const isWebAddress = (location: unknown): boolean =>
  (typeof location === 'string' || location instanceof URL) &&
  /^https?:\/\//i.test(String(location));

export async function openAddress(
  address: string | URL,
  options: ReadOptions,
): Promise<ByteSource> {
  const { signal } = options;
  // A password or a signed query must not reach a log.
  const name = withoutControls(
    options.name ?? String(address).replace(/(?<=\/\/)[^/]*@|[?#].*/gs, ''),
  );
  const fail = (error: Error): never => {
    signal?.throwIfAborted();
    const reason = error.cause instanceof Error ? error.cause : error;
    throw accessFault(name, reason.message.replaceAll(String(address), name));
  };
  const request = async (init: RequestInit): Promise<Response> => {
    const response = await fetch(address, { ...init, signal }).catch(fail);
    if (response.ok) return response;
    await response.body?.cancel();
    throw accessFault(name, `the server answered ${response.status} ${response.statusText}`.trim());
  };
  const download = ({ body }: Response): Promise<ByteSource> =>
    openSource(body ?? new Blob([]), { name, signal });
  if (!options.box && options.depth === undefined) return download(await request({}));

  const requestRange = (offset: number, length: number): Promise<Response> =>
    request({ headers: { Range: `bytes=${offset}-${offset + length - 1}` } });
  const refuseWhole = async (response: Response): Promise<never> => {
    await response.body?.cancel();
    throw new HyperplanesError(
      'file-access',
      `${name}: the server does not send parts of a file (range requests). Download it first.`,
    );
  };
  const bytesOf = async (response: Response): Promise<Uint8Array> =>
    new Uint8Array(await response.arrayBuffer().catch(fail));
  const statedSize = ({ headers }: Response): string | undefined =>
    /\/(\d+)$/.exec(headers.get('Content-Range') ?? '')?.[1];
  const versionOf = (response: Response): string =>
    `${statedSize(response)} ${response.headers.get('Last-Modified')}`;

  const first = await requestRange(0, HEAD_BYTES);
  if (first.status !== PARTIAL_CONTENT) {
    const length = Number(first.headers.get('Content-Length') ?? Infinity);
    return length <= MOST_UNASKED ? download(first) : refuseWhole(first);
  }
  const head = await bytesOf(first);
  // A page sees Content-Range from another origin only if the server exposes it.
  const size = Number(
    statedSize(first) ?? (await request({ method: 'HEAD' })).headers.get('Content-Length'),
  );
  if (!(size >= head.length)) throw accessFault(name, 'the server does not tell its size');

  const read = async (offset: number, wanted: number): Promise<Uint8Array> => {
    const length = Math.max(0, Math.min(wanted, size - offset));
    if (length === 0 || offset + length <= head.length)
      return head.subarray(offset, offset + length);
    const response = await requestRange(offset, length);
    if (response.status !== PARTIAL_CONTENT) return refuseWhole(response);
    const bytes = await bytesOf(response);
    if (bytes.length === length && versionOf(response) === versionOf(first)) return bytes;
    throw accessFault(name, 'it changed while it was being read');
  };
  return { name, size, read };
}
