// A download: the chosen faces, the points of an area, or the whole result.
import { encodeResult, type EncodeOptions } from '../../io/index.js';
import type { FitResult, Points } from '../../types.js';
import { indicesWhere, insideTest, type Area } from '../model/area.js';
import { firstFaces } from '../model/faces.js';
import { gather } from './display.js';
import { distancesOf } from './locate.js';
import type { WriteRequest } from './protocol.js';

type Hooks = Pick<EncodeOptions, 'signal' | 'onProgress' | 'onWarning'>;

function cropped(points: Points, result: FitResult, area: Area): [Points, FitResult] {
  const { positions, dim, normals, colors, crs } = points;
  const rows = indicesWhere(result.labels.length, insideTest(area, points));
  return [
    {
      positions: gather(positions, rows, dim),
      dim,
      normals: normals && gather(normals, rows, dim),
      colors: colors && gather(colors, rows, 3),
      crs,
    },
    { ...result, labels: gather(result.labels, rows) },
  ];
}

/** `las` is the one LAS or LAZ file that the points came from, if they did. */
export async function* encodeDownload(
  points: Points,
  las: File | undefined,
  { result, format, faces, area, withDistances }: WriteRequest,
  hooks: Hooks,
): AsyncGenerator<Uint8Array> {
  if (format === 'json' || format === 'planes')
    return yield* encodeResult(result, { ...hooks, format });

  if (format === 'ply' || format === 'las' || format === 'csv') {
    if (area) [points, result] = cropped(points, result, area);
    if (area && las && format === 'las')
      hooks.onWarning?.(
        'The LAS of an area holds its points and labels, but not the file’s other fields. Clear the area to keep those.',
      );
    if (withDistances) result = { ...result, distances: await distancesOf(points, result) };
    return yield* encodeResult(result, {
      ...hooks,
      format,
      points,
      source: area ? undefined : las,
    });
  }

  const chosen = new Set(faces),
    firsts = firstFaces(result.hyperplanes);
  const holds = (plane: number, part: number): boolean => chosen.has(firsts[plane] + part);
  // `select` serves only in 3D.
  const hyperplanes = result.hyperplanes.map((plane, j) =>
    plane.segments ? { ...plane, segments: plane.segments.filter((_, k) => holds(j, k)) } : plane,
  );
  yield* encodeResult(
    { ...result, hyperplanes },
    { ...hooks, format, points, select: ({ plane, patch }) => holds(plane, patch) },
  );
}
