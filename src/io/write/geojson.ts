// GeoJSON in the data's own coordinates. It names their system in the `crs` member of the 2008 specification, which GDAL reads.
import type { CoordinateSystem } from '../../types.js';
import { utf8, type ByteChunks } from './bytes.js';
import { closedRings, edgeFields, faceFields, type Drawing } from './drawing.js';

type Feature = [type: 'Polygon' | 'LineString', coordinates: unknown, properties: object];

/** A file that names no system would be read as longitude and latitude, so it gets a local one. */
function crsName({ epsg, verticalEpsg, wkt, planUnit }: CoordinateSystem = {}): string {
  if (epsg && verticalEpsg) return `urn:ogc:def:crs,crs:EPSG::${epsg},crs:EPSG::${verticalEpsg}`;
  if (epsg) return `urn:ogc:def:crs:EPSG::${epsg}`;
  const { name, metres } = planUnit ?? { name: 'unknown', metres: 1 };
  return wkt ?? `LOCAL_CS["Local coordinates",UNIT["${name.replaceAll('"', '')}",${metres}]]`;
}

async function* collection(
  name: string,
  { result: { crs } }: Drawing,
  features: Feature[],
): ByteChunks {
  const system = JSON.stringify({ type: 'name', properties: { name: crsName(crs) } });
  yield utf8(`{"type":"FeatureCollection","name":"${name}","crs":${system},"features":[`);
  const units = { unit: crs?.planUnit?.name, height_unit: crs?.heightUnit?.name };
  for (const [k, [type, coordinates, fields]] of features.entries()) {
    const feature = {
      type: 'Feature',
      properties: { ...fields, ...units },
      geometry: { type, coordinates },
    };
    yield utf8(`${k ? ',' : ''}\n${JSON.stringify(feature)}`);
  }
  yield utf8('\n]}\n');
}

/** A polygon for each face, or in 2D a line for each segment. */
export function encodeFacesGeoJson(drawing: Drawing): ByteChunks {
  const { result, faces } = drawing;
  if (result.dim === 3)
    return collection(
      'faces',
      drawing,
      faces.map((face) => ['Polygon', closedRings(face), faceFields(face)]),
    );
  const lines = result.hyperplanes.flatMap(({ segments = [] }, plane) =>
    segments.map(({ start, end, count, length }, segment): Feature => [
      'LineString',
      [start, end],
      { plane, segment, count, length },
    ]),
  );
  return collection('segments', drawing, lines);
}

export function encodeEdgesGeoJson(drawing: Drawing): ByteChunks {
  return collection(
    'edges',
    drawing,
    drawing.edges.map((edge) => ['LineString', [edge.start, edge.end], edgeFields(edge)]),
  );
}
