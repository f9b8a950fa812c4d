import { viewOf } from '../read/source.js';
import { utf8, type ByteChunks } from './bytes.js';
import { DISTANCE_FIELD, LABEL_FIELD, type Batch, type LabelledPoints } from './labelled.js';
import { planeColor, type Color } from './palette.js';

/** Binary PLY with f64 coordinates, coloured by plane. Viewers need x, y and z, so 2D points get z = 0. */
export async function* encodePly(points: LabelledPoints): ByteChunks {
  // Only the first batch of a stream tells whether there are normals.
  let normals: boolean | undefined;
  for await (const batch of points.read()) {
    if (normals === undefined)
      yield header(points, (normals = points.dim === 3 && batch.normals !== undefined));
    yield vertices(batch, points.dim, normals);
  }
  if (normals === undefined) yield header(points, false);
}

function header(
  { dim, count, hasDistances }: LabelledPoints,
  normals: boolean,
): Uint8Array<ArrayBuffer> {
  const properties = [
    ...Array.from({ length: Math.max(3, dim) }, (_, k) => `double ${'xyz'[k] ?? `x${k + 1}`}`),
    ...(normals ? ['float nx', 'float ny', 'float nz'] : []),
    'uchar red',
    'uchar green',
    'uchar blue',
    `int ${LABEL_FIELD}`,
    // CloudCompare keeps only properties with this prefix.
    `float scalar_${LABEL_FIELD}`,
    ...(hasDistances ? [`float scalar_${DISTANCE_FIELD}`] : []),
  ];
  return utf8(
    [
      'ply',
      'format binary_little_endian 1.0',
      'comment Written by hyperplanes',
      `element vertex ${count}`,
      ...properties.map((property) => `property ${property}`),
      'end_header\n',
    ].join('\n'),
  );
}

function vertices(
  { positions, normals, labels, distances }: Batch,
  dim: number,
  withNormals: boolean,
): Uint8Array<ArrayBuffer> {
  const normalAt = 8 * Math.max(3, dim);
  const colorAt = normalAt + (withNormals ? 12 : 0);
  const size = colorAt + (distances ? 15 : 11);
  const bytes = new Uint8Array(labels.length * size);
  const view = viewOf(bytes);
  const colors: Color[] = [];
  for (let i = 0, at = 0; i < labels.length; i++, at += size) {
    for (let k = 0; k < dim; k++) view.setFloat64(at + 8 * k, positions[i * dim + k], true);
    if (withNormals && normals)
      for (let k = 0; k < 3; k++) view.setFloat32(at + normalAt + 4 * k, normals[i * 3 + k], true);
    const color = (colors[labels[i] + 1] ??= planeColor(labels[i]));
    for (let k = 0; k < 3; k++) bytes[at + colorAt + k] = color[k];
    view.setInt32(at + colorAt + 3, labels[i], true);
    view.setFloat32(at + colorAt + 7, labels[i], true);
    if (distances) view.setFloat32(at + colorAt + 11, distances[i], true);
  }
  return bytes;
}
