import { HyperplanesError } from '../../errors.js';
import type { FaceRecord } from '../../geometry/faces.js';
import type { FitResult } from '../../types.js';
import { openSource, type ByteSource } from '../read/source.js';
import { gathered, type ByteChunks } from './bytes.js';
import { drawingOf } from './drawing.js';
import { encodeEdgesCsv, encodeFacesCsv } from './faces-csv.js';
import { checkFormat, type OutputFormat } from './formats.js';
import { encodeEdgesGeoJson, encodeFacesGeoJson } from './geojson.js';
import { encodeGlb, encodeGltf } from './gltf.js';
import { encodeJson } from './json/encode.js';
import { withLabels, type HostPoints, type LabelledPoints } from './labelled.js';
import { copyLas, isLas } from './las/copy.js';
import { createLas } from './las/create.js';
import { nearbyOrigin } from './mesh.js';
import { encodeObj } from './obj.js';
import { encodePlanesCsv } from './planes-csv.js';
import { encodePly } from './ply.js';
import { encodePointsCsv } from './points-csv.js';
import { encodeSvg } from './svg.js';

export interface EncodeOptions<Source = Blob | Uint8Array | ArrayBuffer> {
  format: OutputFormat;
  /** The points that were fitted. `'csv'`, `'ply'` and `'svg'` need them, and so does `'las'` unless it copies `source`. */
  points?: HostPoints;
  /** The file that the points were read from. Where it is LAS or LAZ, `'las'` keeps its other fields and its CRS. */
  source?: Source;
  /** In the formats that hold 3D faces or edges, keeps only the faces that pass, and the edges between them. */
  select?: (face: FaceRecord) => boolean;
  /** What OBJ and glTF take from every vertex, so that f32 holds the rest. Default: a round point near the planes, where they lie far out. */
  origin?: readonly number[];
  signal?: AbortSignal;
  /** From 0 to 1, while points are written. */
  onProgress?: (fraction: number) => void;
  /** Hears of anything that the format cannot keep. */
  onWarning?: (message: string) => void;
}

type EncodeSettings = Omit<EncodeOptions, 'source'>;

/** The bytes of a file that holds a result, a chunk at a time. */
export async function* encodeResult(result: FitResult, options: EncodeOptions): ByteChunks {
  yield* encodeFrom(result, options, options?.source && (await openSource(options.source)));
}

/** `encodeResult`, with the source already open. */
export async function* encodeFrom(
  result: FitResult,
  options: EncodeSettings,
  source?: ByteSource,
): ByteChunks {
  if (!Array.isArray(result?.hyperplanes) || !(result.labels instanceof Int32Array)) {
    throw new HyperplanesError('invalid-option', 'result must be what fit or readResult gave.');
  }
  checkFormat(options?.format, result.dim);
  options.signal?.throwIfAborted();
  for await (const chunk of gathered(await chunksOf(result, options, source))) {
    options.signal?.throwIfAborted();
    yield chunk;
  }
  options.onProgress?.(1);
}

async function chunksOf(
  result: FitResult,
  options: EncodeSettings,
  source?: ByteSource,
): Promise<ByteChunks> {
  const { format } = options;
  if (format === 'json') return encodeJson(result);
  if (format === 'planes') return encodePlanesCsv(result);
  if (format !== 'csv' && format !== 'ply' && format !== 'las' && format !== 'svg')
    return encodeShapes(result, format, options);
  if (format === 'las' && source && (await isLas(source)))
    return copyLas(source, result, options.onProgress);
  if (!options.points)
    throw new HyperplanesError(
      'invalid-option',
      `points is needed to write ${format.toUpperCase()}.`,
    );
  const points = withLabels(options.points, result);
  if (points.dim !== result.dim) {
    throw new HyperplanesError(
      'invalid-points',
      `The result is ${result.dim}D, but the points are ${points.dim}D.`,
    );
  }
  if (format === 'svg') return encodeSvg(result, watched(points, 1, options));
  // Noise-free planes would make any rounding look coarse.
  const noise =
    result.hyperplanes.reduce((most, plane) => Math.max(most, plane.noise, 1e-6), 0) || Infinity;
  return encodePoints(points, format, options, noise);
}

async function encodeShapes(
  result: FitResult,
  format: Exclude<OutputFormat, 'json' | 'planes' | 'csv' | 'ply' | 'las' | 'svg'>,
  { select, origin: given, onWarning }: EncodeSettings,
): Promise<ByteChunks> {
  if (select !== undefined && typeof select !== 'function')
    throw new HyperplanesError('invalid-option', 'select must be a function of a face.');
  if (given !== undefined && !(given?.length === 3 && Array.from(given).every(Number.isFinite)))
    throw new HyperplanesError('invalid-option', 'origin must be 3 finite numbers.');
  const drawing = drawingOf(result, select);
  if (format === 'faces') return encodeFacesCsv(drawing);
  if (format === 'edges') return encodeEdgesCsv(drawing);
  if (format === 'geojson') return encodeFacesGeoJson(drawing);
  if (format === 'edges-geojson') return encodeEdgesGeoJson(drawing);
  if (format === 'dxf') return (await import('./dxf.js')).encodeDxf(drawing);
  const origin = given ? Array.from(given) : nearbyOrigin(drawing);
  if (format !== 'obj') return (format === 'glb' ? encodeGlb : encodeGltf)(drawing, origin);
  if (!given && origin.some(Boolean))
    onWarning?.(
      `The OBJ's coordinates are less ${origin.join(', ')}, since most readers would round map coordinates. Its header says so. An origin of 0,0,0 keeps them whole, as do DXF and GeoJSON.`,
    );
  return encodeObj(drawing, origin);
}

/** The formats that hold only points and labels. */
export function encodePoints(
  points: LabelledPoints,
  format: 'csv' | 'ply' | 'las',
  options: Omit<EncodeSettings, 'format'>,
  noise?: number,
): ByteChunks {
  if (format === 'las') return createLas(watched(points, 2, options), noise, options.onWarning);
  return (format === 'ply' ? encodePly : encodePointsCsv)(watched(points, 1, options));
}

/** Reports progress through `passes` readings of the points. */
function watched(
  points: LabelledPoints,
  passes: number,
  { signal, onProgress }: Partial<EncodeSettings>,
): LabelledPoints {
  let done = 0;
  return {
    ...points,
    async *read() {
      for await (const batch of points.read()) {
        signal?.throwIfAborted();
        yield batch;
        onProgress?.((done += batch.labels.length) / (passes * points.count));
      }
    },
  };
}
