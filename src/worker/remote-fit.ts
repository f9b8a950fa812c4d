// One fit, as the page sees it.
import { HyperplanesError } from '../errors.js';
import { untilAborted } from '../input/abort.js';
import { streamChunks } from '../input/blocks.js';
import { checkOptions, refuseOption } from '../input/check-options.js';
import { checkPoints, type Input } from '../points/check-points.js';
import type { Chunk } from '../points/chunk.js';
import { describe } from '../points/describe.js';
import type { FitOptions, FitResult, PointInput, Points } from '../types.js';
import type { Link } from './link.js';
import { Parcel, plain } from './parcel.js';
import { unpackError, type FitReply } from './protocol.js';

export interface WorkerFitOptions extends Omit<FitOptions, 'labelBuffer'> {
  /** Moves the buffers behind `positions` and `normals` to the worker instead of copying them. Every view of them is then empty. */
  transfer?: boolean;
}

const NO_BUFFERS =
  'cannot reach a worker: use createFitter({ device }) on the thread that has the device';

let lastId = 0;

/** The checks run here, so that nothing is copied or given away for a fit that would be refused. */
function check(
  points: PointInput,
  given: WorkerFitOptions,
): { input: Input & { kind: 'host' | 'stream' }; options: FitOptions } {
  const input = checkPoints(points);
  if (input.kind === 'buffer')
    throw new HyperplanesError('invalid-points', `A GPUBuffer ${NO_BUFFERS}`);
  if (describe(given) !== 'an object') checkOptions(given, input);
  const { transfer = false, ...options }: WorkerFitOptions & FitOptions = given;
  if (typeof transfer !== 'boolean')
    refuseOption(`transfer must be true or false, not ${describe(transfer)}`);
  if (options.labelBuffer) refuseOption(`labelBuffer ${NO_BUFFERS}`);
  checkOptions(options, input);
  return { input, options };
}

export async function remoteFit(
  link: Link,
  points: PointInput,
  given: WorkerFitOptions = {},
): Promise<FitResult> {
  link.ended.throwIfAborted();
  const {
    input,
    options: { signal, onProgress, ...rest },
  } = check(points, given);
  signal?.throwIfAborted();
  const options = plain(rest);
  const id = ++lastId;
  const over = new AbortController();
  let stream: AsyncGenerator<Chunk> | undefined;

  const start = async (): Promise<void> => {
    const { dim, count } = input;
    const crs = plain(input.crs);
    if (input.kind === 'stream')
      return link.send({ type: 'fit', id, options, points: { dim, count, crs } });
    // Rows have been packed into an array of our own.
    const parcel = new Parcel(!!given.transfer || Array.isArray(points), over.signal);
    const chunks: Points[] = [];
    for (const chunk of input.chunks) chunks.push(await parcel.add(chunk));
    over.signal.throwIfAborted();
    try {
      link.send({ type: 'fit', id, options, points: { chunks, crs } }, parcel.buffers);
    } catch (cause) {
      throw new HyperplanesError(
        'invalid-points',
        `The points cannot be sent to the worker: ${(cause as Error).message}`,
        { cause },
      );
    }
  };

  const pull = async (restart: boolean): Promise<void> => {
    if (restart && input.kind === 'stream') {
      await stream?.return(undefined);
      stream = streamChunks(input.stream, over.signal);
    }
    const step = await stream?.next();
    // Always a copy, since a stream may reuse its arrays.
    const parcel = new Parcel(false, over.signal);
    link.send(
      { type: 'chunk', id, chunk: step?.value && (await parcel.add(step.value)) },
      parcel.buffers,
    );
  };

  const result = new Promise<FitResult>((resolve, reject) => {
    const hear = async (reply: FitReply): Promise<void> => {
      if (reply.type === 'progress') onProgress?.(reply.progress);
      else if (reply.type === 'pull') await pull(reply.restart);
      else if (reply.type === 'result') resolve(reply.result);
      else reject(unpackError(reply.error));
    };
    link.listeners.set(id, (reply) => void hear(reply).catch(reject));
    link.ended.addEventListener('abort', () => reject(link.ended.reason), { signal: over.signal });
    start().catch(reject);
  });
  try {
    // The caller does not wait for the worker to reach its next checkpoint.
    return await untilAborted(result, signal);
  } finally {
    over.abort();
    link.listeners.delete(id);
    link.send({ type: 'abort', id });
    stream?.return(undefined).catch(() => undefined);
  }
}
