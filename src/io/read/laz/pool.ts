// Decodes chunks on all cores. Where a worker cannot start, as under a strict Content Security Policy, this thread does.
import type { Worker as NodeWorker } from 'node:worker_threads';
import { type ChunkDecoder, type Decoded, hostLazPerf, type Task } from './laz-perf.js';

const MOST_WORKERS = 8;
const builtin = globalThis.process?.getBuiltinModule;

/** The module comes first, and then tasks. The script is text, so that no bundler has a second file to find. */
const script = (port: string): string => `
  const port = ${port};
  let ready;
  port.onmessage = ({ data }) => {
    if (!ready) ready = (${hostLazPerf})(data);
    else ready.then((decoder) => decoder.decode(data)).then(
      (decoded) => port.postMessage(decoded ?? null, decoded ? [decoded.records.buffer] : []),
      () => port.postMessage(null),
    );
  };`;

/** A worker that answers its tasks in order. It gives undefined for one that it could not do, whatever the cause. */
class Thread {
  readonly waiting: ((decoded?: Decoded) => void)[] = [];
  private worker?: Worker | NodeWorker;
  private url?: string;

  constructor(module: WebAssembly.Module) {
    const hear = (decoded: Decoded | null): void => {
      this.waiting.shift()?.(decoded ?? undefined);
      this.keepAlive();
    };
    try {
      if (builtin) {
        const text = script("process.getBuiltinModule('worker_threads').parentPort");
        this.worker = new (builtin('worker_threads').Worker)(text, { eval: true, execArgv: [] })
          .on('message', hear)
          .on('error', () => this.stop())
          .on('exit', () => this.stop());
      } else {
        this.url = URL.createObjectURL(new Blob([script('self')], { type: 'text/javascript' }));
        this.worker = new Worker(this.url);
        this.worker.onmessage = ({ data }) => hear(data);
        this.worker.onerror = (event) => {
          event.preventDefault();
          this.stop();
        };
      }
      this.worker.postMessage(module);
      this.keepAlive();
    } catch {
      this.stop();
    }
  }

  async decode(task: Task): Promise<Decoded | undefined> {
    const { worker } = this;
    if (!worker) return undefined;
    // A copy, as the bytes may be a small view of the caller's large buffer.
    const bytes = new Uint8Array(task.bytes);
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      (worker as Worker).postMessage({ ...task, bytes }, [bytes.buffer]);
      this.keepAlive();
    });
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    if (this.url) URL.revokeObjectURL(this.url);
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** A stream that is dropped half read must not keep Node running. */
  private keepAlive(): void {
    const { worker } = this;
    if (worker && 'ref' in worker) worker[this.waiting.length > 0 ? 'ref' : 'unref']();
  }
}

export function workerCount(): number {
  const cores = builtin?.('os').availableParallelism() ?? globalThis.navigator?.hardwareConcurrency;
  return cores > 1 ? Math.min(cores, MOST_WORKERS) : 0;
}

export class DecoderPool {
  private threads: Thread[] = [];
  private stopped = false;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly own: ChunkDecoder,
  ) {}

  grow(size: number): void {
    while (this.threads.length < size) this.threads.push(new Thread(this.module));
  }

  async decode(task: Task): Promise<Decoded | undefined> {
    const [idlest] = this.threads.toSorted((a, b) => a.waiting.length - b.waiting.length);
    const decoded = await idlest?.decode(task);
    return decoded ?? (this.stopped ? undefined : this.own.decode(task));
  }

  stop(): void {
    this.stopped = true;
    for (const thread of this.threads) thread.stop();
  }
}
