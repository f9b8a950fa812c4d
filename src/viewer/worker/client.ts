import type { FromWorker, Jobs, OnStage, ToWorker } from './protocol.js';

/** A worker for each cloud: ending it frees all of that cloud, and a file that fails to open cannot harm the one on show. */
export class CloudWorker {
  private readonly worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
  private lastId = 0;

  /** An abort rejects at once, although the worker may first have to finish a step. */
  run<Job extends keyof Jobs>(
    job: Job,
    request: Jobs[Job]['request'],
    signal: AbortSignal,
    report: OnStage,
  ): Promise<Jobs[Job]['reply']> {
    const id = ++this.lastId;
    const settled = new AbortController();
    const until = { signal: settled.signal };
    return new Promise<Jobs[Job]['reply']>((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener(
        'abort',
        () => {
          this.post({ id, job: 'abort' });
          reject(signal.reason);
        },
        until,
      );
      this.worker.addEventListener(
        'message',
        ({ data }: MessageEvent<FromWorker>) => {
          if (data.id !== id) return;
          if ('reply' in data) resolve(data.reply as Jobs[Job]['reply']);
          else if ('error' in data) reject(new Error(data.error));
          else report(data.stage, data.fraction);
        },
        until,
      );
      this.worker.addEventListener(
        'error',
        ({ message }) => {
          reject(
            new Error(
              message ||
                'The viewer could not load its worker. Check that its server is still running.',
            ),
          );
        },
        until,
      );
      this.post({ id, job, request });
    }).finally(() => settled.abort());
  }

  end(): void {
    this.worker.terminate();
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }
}
