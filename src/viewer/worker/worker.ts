// Reads, fits and writes one cloud. Its f64 points never leave this thread.
import { fit, readPoints, type Points } from '../../index.js';
import { encodeResult } from '../../io/index.js';
import { generateScene } from '../../scenes/index.js';
import { displayOf } from './display.js';
import type { FromWorker, Jobs, Report, ToWorker } from './protocol.js';

type Handler<Job extends keyof Jobs> = (
  request: Jobs[Job]['request'],
  signal: AbortSignal,
  report: Report,
) => Promise<[Jobs[Job]['reply'], Transferable[]]>;

const REPORT_MS = 50;

let points: Points;
let file: File | undefined;

const handlers: { [Job in keyof Jobs]: Handler<Job> } = {
  async open({ source, columns, mostDrawn }, signal, report) {
    const read =
      'file' in source
        ? await readPoints((file = source.file), {
            columns,
            signal,
            onProgress: (fraction) => report('open', fraction),
          })
        : { ...generateScene(source.sample), format: undefined, notes: [], warnings: [] };
    points = read;
    const { dim, positions, notes, warnings } = read;
    const surveyed = read.format === 'las' || read.format === 'laz';
    const display = displayOf(points, mostDrawn, surveyed);
    const arrays = [display.positions, display.indices, display.colors].flatMap((array) =>
      array ? [array.buffer] : [],
    );
    return [{ count: positions.length / dim, dim, notes, warnings, display }, arrays];
  },

  async fit(settings, signal, report) {
    const result = await fit(points, {
      ...settings,
      signal,
      onProgress: ({ stage, fraction }) => report(stage, fraction),
    });
    return [result, [result.labels.buffer]];
  },

  async write({ result, format }, signal, report) {
    const parts: Blob[] = [],
      warnings: string[] = [];
    const chunks = encodeResult(result, {
      format,
      points,
      source: file,
      signal,
      onProgress: (fraction) => report('write', fraction),
      onWarning: (text) => warnings.push(text),
    });
    let rested = performance.now();
    for await (const chunk of chunks) {
      parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));
      if (performance.now() - rested < REPORT_MS) continue;
      // The writers never wait, so nothing else would let an abort in.
      await new Promise((resolve) => setTimeout(resolve));
      rested = performance.now();
    }
    return [{ blob: new Blob(parts, { type: 'application/octet-stream' }), warnings }, []];
  },
};

const running = new Map<number, AbortController>();
const post = (message: FromWorker, transfer: Transferable[] = []): void =>
  postMessage(message, { transfer });

addEventListener('message', async ({ data }: MessageEvent<ToWorker>) => {
  const { id } = data;
  if (data.job === 'abort') return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  let reported = -Infinity;
  try {
    const [reply, transfer] = await handlers[data.job](
      data.request as never,
      controller.signal,
      (stage, fraction) => {
        if (performance.now() - reported < REPORT_MS) return;
        reported = performance.now();
        post({ id, stage, fraction });
      },
    );
    post({ id, reply }, transfer);
  } catch (error) {
    post({ id, error: error instanceof Error ? error.message : String(error) });
  } finally {
    running.delete(id);
  }
});
