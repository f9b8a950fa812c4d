// Reads, fits, edits and writes one cloud. Its f64 points never leave this thread.
import { fit, readPoints } from '../../index.js';
import { generateScene } from '../../scenes/index.js';
import type { FitResult } from '../../types.js';
import { indicesWhere, insideTest, type Area } from '../model/area.js';
import { UNFITTED } from '../model/faces.js';
import { displayOf, gather, type ShownPoints } from './display.js';
import { editFaces } from './edit.js';
import { distancesOf, faceLocator } from './locate.js';
import type { FitOutcome, FromWorker, Jobs, Opened, OnStage, ToWorker } from './protocol.js';
import { encodeDownload } from './write.js';

type Handler<Job extends keyof Jobs> = (
  request: Jobs[Job]['request'],
  signal: AbortSignal,
  report: OnStage,
) => Promise<[Jobs[Job]['reply'], Transferable[]]>;

const REPORT_MS = 50;

let points: ShownPoints;
/** The indices of the points in the picture. */
let drawn: Uint32Array;
let las: File | undefined;

let rested = 0;
/** Work that never waits would let no abort in. */
async function rest(signal: AbortSignal): Promise<void> {
  if (performance.now() - rested < REPORT_MS) return;
  await new Promise((resolve) => setTimeout(resolve));
  rested = performance.now();
  signal.throwIfAborted();
}

function tally(codes: Uint8Array = new Uint8Array()): Opened['classes'] {
  const counts = new Uint32Array(256);
  for (let i = 0; i < codes.length; i++) counts[codes[i]]++;
  return [...counts.entries()].filter(([, count]) => count > 0);
}

async function forPicture(
  result: FitResult,
  area?: Area,
): Promise<Pick<FitOutcome, 'faces' | 'distances'>> {
  const faceAt = faceLocator(points, result),
    inside = area && insideTest(area, points);
  const faces = new Int32Array(drawn.length);
  for (let i = 0; i < drawn.length; i++)
    faces[i] = !inside || inside(drawn[i]) ? faceAt(drawn[i]) : UNFITTED;
  return { faces, distances: gather(await distancesOf(points, result), drawn) };
}

/** Tells whether a point is valid, chosen and inside. */
function fitTest(area?: Area): (index: number) => boolean {
  const { positions, dim, excluded } = points;
  const inside = area && insideTest(area, points);
  return (i) => {
    for (let k = 0; k < dim; k++) if (!Number.isFinite(positions[i * dim + k])) return false;
    return !excluded?.[i] && (!inside || inside(i));
  };
}

const buffersOf = ({ result, faces, distances }: FitOutcome): Transferable[] =>
  [result.labels, faces, distances].map(({ buffer }) => buffer);

const handlers: { [Job in keyof Jobs]: Handler<Job> } = {
  async open({ source, options, mostDrawn }, signal, report) {
    const files = 'files' in source ? source.files : [];
    const read =
      'sample' in source
        ? undefined
        : await readPoints(files, {
            ...options,
            signal,
            onProgress: (fraction) => report('open', fraction),
          });
    points = read ?? generateScene((source as { sample: string }).sample);
    const { format, notes = [], warnings = [], suggested } = read ?? {};
    const { dim, positions, crs, classification } = points;
    const surveyed = format === 'las' || format === 'laz';
    if (surveyed && files.length === 1) [las] = files;
    const display = displayOf(points, mostDrawn, surveyed || Boolean(crs));
    drawn = display.indices;
    const [count, classes] = [positions.length / dim, tally(classification)];
    return [
      { count, dim, format, crs, notes, warnings, suggested, classes, display },
      [display.positions.buffer],
    ];
  },

  async fit({ settings, area }, signal, report) {
    const rows = indicesWhere(points.positions.length / points.dim, fitTest(area));
    const result = await fit(points, {
      ...settings,
      subset: area && rows,
      signal,
      onProgress: ({ stage, fraction }) => report(stage, fraction),
    });
    const found = {
      result,
      area,
      fitted: rows.length,
      hues: [...result.hyperplanes.keys()],
      edits: 0,
      ...(await forPicture(result, area)),
    };
    return [found, buffersOf(found)];
  },

  async edit({ before, action, faces }, signal, report) {
    const edited = await editFaces(points, before.result, action, faces, (fraction) => {
      report('outline', fraction);
      return rest(signal);
    });
    const found = {
      ...before,
      result: edited.result,
      hues: edited.before.map((label) => before.hues[label]),
      edits: before.edits + 1,
      ...(await forPicture(edited.result, before.area)),
    };
    return [{ found, merged: edited.merged }, buffersOf(found)];
  },

  async write(request, signal, report) {
    const parts: Blob[] = [],
      warnings: string[] = [];
    const chunks = encodeDownload(points, las, request, {
      signal,
      onProgress: (fraction) => report('write', fraction),
      onWarning: (text) => warnings.push(text),
    });
    for await (const chunk of chunks) {
      parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));
      await rest(signal);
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
