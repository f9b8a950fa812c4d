// The worker's side.
import { openFitter } from '../fitter/entry.js';
import { openBrowserDevice } from '../kernels/webgpu/adapter.js';
import type { Fitter, Points, Progress } from '../types.js';
import { packError, type Greeting, type Reply, type Request } from './protocol.js';

interface Running {
  abort: AbortController;
  onChunk?: (chunk?: Points) => void;
}

type Send = (reply: Reply, transfer?: Transferable[]) => void;

async function runFit(
  fitter: Fitter,
  { id, points, options }: Request & { type: 'fit' },
  running: Running,
  send: Send,
): Promise<void> {
  async function* read(): AsyncGenerator<Points> {
    for (let restart = true; ; restart = false) {
      send({ type: 'pull', id, restart });
      const chunk = await new Promise<Points | undefined>((resolve) => (running.onChunk = resolve));
      if (!chunk) return;
      yield chunk;
    }
  }
  const onProgress = (progress: Progress): void => send({ type: 'progress', id, progress });
  try {
    const result = await fitter.fit('chunks' in points ? points : { ...points, read }, {
      ...options,
      onProgress,
      signal: running.abort.signal,
    });
    send(
      { type: 'result', id, result },
      [result.labels, result.weights, result.distances].flatMap((array) =>
        array ? [array.buffer as ArrayBuffer] : [],
      ),
    );
  } catch (error) {
    send({ type: 'error', id, error: packError(error) });
  }
}

/** Resolves once the page has disposed of its fitter. */
async function servePort(port: MessagePort, { backend }: Greeting['hyperplanes']): Promise<void> {
  const send: Send = (reply, transfer = []) => port.postMessage(reply, transfer);
  send({ type: 'greeted' });
  let fitter: Fitter;
  try {
    fitter = await openFitter(openBrowserDevice, { backend });
  } catch (error) {
    return send({ type: 'refused', error: packError(error) });
  }
  const fits = new Map<number, Running>();
  await new Promise<void>((disposed) => {
    port.onmessage = ({ data: request }: MessageEvent<Request>) => {
      if (request.type === 'dispose') return disposed();
      const { id } = request;
      if (request.type === 'abort') return fits.get(id)?.abort.abort();
      if (request.type === 'chunk') return fits.get(id)?.onChunk?.(request.chunk);
      const running = { abort: new AbortController() };
      fits.set(id, running);
      void runFit(fitter, request, running, send).finally(() => fits.delete(id));
    };
    port.onmessageerror = () =>
      send({
        type: 'refused',
        error: packError(new Error('The worker could not receive the points')),
      });
    send({ type: 'ready' });
  });
  for (const { abort } of fits.values()) abort.abort();
  fitter.dispose();
  port.close();
}

/** Makes this worker answer `createWorkerFitter({ worker })`. Call it before the script first awaits. It ignores other messages. */
export function serveFits(): void {
  addEventListener(
    'message',
    ({ data, ports: [port] }: MessageEvent<Partial<Greeting> | undefined>) => {
      const settings = data?.hyperplanes;
      if (!settings || !port) return;
      const serve = (): Promise<void> => servePort(port, settings);
      void (settings.lock ? navigator.locks.request(settings.lock, serve) : serve());
    },
  );
}
