// The tables of faces and of edges. GDAL reads a column named WKT as the geometry.
import { utf8, type ByteChunks } from './bytes.js';
import { CRS_COLUMNS, crsCells, csvRow } from './csv.js';
import {
  closedRings,
  EDGE_FIELDS,
  edgeFields,
  FACE_FIELDS,
  faceFields,
  type Drawing,
} from './drawing.js';

const path = (vertices: number[][]): string =>
  `(${vertices.map((vertex) => vertex.join(' ')).join(',')})`;

export async function* encodeFacesCsv({ result, faces }: Drawing): ByteChunks {
  yield utf8(csvRow([...FACE_FIELDS, ...CRS_COLUMNS, 'WKT']));
  for (const face of faces) {
    const fields = faceFields(face);
    const shape = `POLYGON Z (${closedRings(face).map(path).join(',')})`;
    yield utf8(
      csvRow([...FACE_FIELDS.map((name) => fields[name]), ...crsCells(result.crs), shape]),
    );
  }
}

export async function* encodeEdgesCsv({ result, edges }: Drawing): ByteChunks {
  yield utf8(csvRow([...EDGE_FIELDS, ...CRS_COLUMNS, 'WKT']));
  for (const edge of edges) {
    const fields = edgeFields(edge);
    const shape = `LINESTRING Z ${path([edge.start, edge.end])}`;
    yield utf8(
      csvRow([...EDGE_FIELDS.map((name) => fields[name]), ...crsCells(result.crs), shape]),
    );
  }
}
