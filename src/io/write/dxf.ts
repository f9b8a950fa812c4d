// DXF, with the layers FACES, FACETS, OUTLINES, RIDGES, VALLEYS and CORNERS, or in 2D SEGMENTS.
import { Colors, DxfWriter, point3d, PolylineFlags, Units } from '@tarikjabiri/dxf';
import { utf8, type ByteChunks } from './bytes.js';
import type { Drawing } from './drawing.js';
import { meshesOf } from './mesh.js';
import { planeColor } from './palette.js';

const LAYERS = {
  FACES: Colors.Cyan,
  FACETS: Colors.Green,
  OUTLINES: Colors.White,
  RIDGES: Colors.Red,
  VALLEYS: Colors.Blue,
  CORNERS: Colors.Magenta,
};

const UNITS: Partial<Record<string, Units>> = {
  millimetre: Units.Millimeters,
  centimetre: Units.Centimeters,
  metre: Units.Meters,
  kilometre: Units.Kilometers,
  foot: Units.Feet,
  'US survey foot': Units.USSurveyFeet,
  yard: Units.Yards,
};

const place = ([x, y, z = 0]: number[]): ReturnType<typeof point3d> => point3d(x, y, z);

const colorOf = (label: number): string =>
  String(planeColor(label).reduce((sum, channel) => 256 * sum + channel));

export async function* encodeDxf(drawing: Drawing): ByteChunks {
  const { dim, hyperplanes, crs } = drawing.result;
  const dxf = new DxfWriter();
  dxf.setUnits(UNITS[crs?.planUnit?.name ?? ''] ?? Units.Unitless);
  for (const [name, color] of Object.entries(dim === 2 ? { SEGMENTS: Colors.White } : LAYERS))
    dxf.addLayer(name, color);
  for (const { record, rings, vertices, triangles } of meshesOf(drawing)) {
    const following: number[] = [];
    for (const ring of rings) {
      const first = following.length;
      ring.forEach((_, i) => following.push(first + ((i + 1) % ring.length)));
      dxf.addPolyline3D(
        ring.map((vertex) => ({ point: place(vertex) })),
        { layerName: 'OUTLINES', flags: PolylineFlags.Closed | PolylineFlags.Polyline3D },
      );
    }
    const isInner = (i: number, k: number): number =>
      Number(following[i] !== k && following[k] !== i);
    for (const [a, b, c] of triangles) {
      const [p, q, r] = [a, b, c].map((i) => place(vertices[i]));
      dxf.add3dFace(p, q, r, r, {
        layerName: record.curved ? 'FACETS' : 'FACES',
        trueColor: colorOf(record.plane),
        // A triangle repeats its last corner, so its third side is the fourth edge.
        invisibleEdges: isInner(a, b) + 2 * isInner(b, c) + 12 * isInner(c, a),
      });
    }
  }
  for (const { start, end, kind } of drawing.edges)
    dxf.addLine(place(start), place(end), { layerName: `${kind.toUpperCase()}S` });
  hyperplanes.forEach(({ segments = [] }, label) => {
    for (const { start, end } of segments)
      dxf.addLine(place(start), place(end), { layerName: 'SEGMENTS', trueColor: colorOf(label) });
  });
  yield utf8(`${dxf.stringify()}\n`);
}
