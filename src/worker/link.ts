// The page's end of a port to a worker, and every way in which that can end.
import { HyperplanesError } from '../errors.js';
import type { FitterOptions } from '../types.js';
import { unpackError, type FitReply, type Greeting, type Reply, type Request } from './protocol.js';

/** A worker that failed before it was given to us, or that runs another script, says nothing at all. */
const GREETING_MS = 30_000;

const NOT_LOADED =
  'The worker did not start: its script is missing, on another origin, or blocked by the Content-Security-Policy (worker-src)';

function workerFailed(message: string, cause?: unknown): HyperplanesError {
  return new HyperplanesError('worker-failed', message, { cause });
}

function startWorker(script?: string): Worker {
  if (typeof Worker === 'undefined')
    throw workerFailed('There are no Web Workers here: use createFitter');
  try {
    if (script) return new Worker(script, { type: 'module' });
    // Bundlers look for exactly this form.
    return new Worker(new URL('./fit-worker.js', import.meta.url), { type: 'module' });
  } catch (error) {
    throw workerFailed(NOT_LOADED, error);
  }
}

export class Link {
  /** Who hears the replies to each fit. */
  readonly listeners = new Map<number, (reply: FitReply) => void>();
  readonly ready: Promise<void>;
  private readonly life = new AbortController();
  /** Aborts when the link ends, with the error that fits then reject with. */
  readonly ended = this.life.signal;
  private readonly port: MessagePort;

  /** A `given` worker stays the caller's, and is never terminated. */
  constructor(backend: FitterOptions['backend'], given?: Worker, script?: string) {
    const worker = given ?? startWorker(script);
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const { ended: signal } = this;
    // No event tells that its owner has terminated a worker, but the worker's lock then comes free.
    const lock = given && navigator.locks ? `hyperplanes-${crypto.randomUUID()}` : undefined;
    const fail = (message: string): void => this.end(workerFailed(message));
    const timer =
      given &&
      setTimeout(
        fail,
        GREETING_MS,
        'The worker does not answer: it must be running the script fit-worker.js',
      );
    worker.addEventListener(
      'error',
      ({ message }) => fail(message ? `The worker crashed: ${message}` : NOT_LOADED),
      { signal },
    );
    port1.onmessageerror = () => fail(`The page could not receive the worker's result`);
    this.ready = new Promise((resolve, reject) => {
      port1.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if ('id' in reply) return this.listeners.get(reply.id)?.(reply);
        if (reply.type === 'ready') return resolve();
        if (reply.type === 'refused') return this.end(unpackError(reply.error));
        clearTimeout(timer);
        if (lock)
          navigator.locks
            .request(lock, { signal }, () => fail('The worker was terminated'))
            .catch(() => undefined);
      };
      signal.addEventListener('abort', () => {
        clearTimeout(timer);
        this.send({ type: 'dispose' });
        port1.close();
        if (!given) worker.terminate();
        reject(signal.reason);
      });
    });
    worker.postMessage({ hyperplanes: { backend, lock } } satisfies Greeting, [port2]);
  }

  send(request: Request, transfer: Transferable[] = []): void {
    this.port.postMessage(request, transfer);
  }

  end(reason: Error): void {
    this.life.abort(reason);
  }
}

export async function openLink(backend: FitterOptions['backend'], given?: Worker): Promise<Link> {
  let link = new Link(backend, given);
  await link.ready.catch((error: Error) => {
    // Before version 8, Vite's dev server moves this file into its cache and leaves the worker's script behind.
    const [modules, cached] = import.meta.url.split('/.vite/deps/');
    if (given || !cached || error.message !== NOT_LOADED) throw error;
    link = new Link(backend, undefined, `${modules}/hyperplanes/dist/browser/fit-worker.js`);
    return link.ready;
  });
  return link;
}
