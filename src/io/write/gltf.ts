// glTF 2.0: a node for each face, in metres and with y up, under one node that holds the map position.
import { Gauge } from '../../geometry/orientation.js';
import { viewOf } from '../read/source.js';
import { utf8, type ByteChunks } from './bytes.js';
import { faceFields, type Drawing } from './drawing.js';
import { meshesOf } from './mesh.js';
import { planeColor } from './palette.js';

const [FLOAT, UNSIGNED_INT, ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER] = [5126, 5125, 34962, 34963];
const [MAGIC, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];

const linear = (srgb: number): number =>
  srgb <= 10 ? srgb / 255 / 12.92 : ((srgb / 255 + 0.055) / 1.055) ** 2.4;

function documentOf(
  drawing: Drawing,
  origin: readonly number[],
): { json: object; binary: Uint8Array<ArrayBuffer> } {
  const { crs } = drawing.result;
  const gauge = new Gauge(drawing.result);
  const placed = (from: readonly number[], to: readonly number[]): number[] => {
    const [east, north, up] = gauge.step(from, to);
    return [east, up, -north].map((value) => value * (crs?.planUnit?.metres ?? 1));
  };
  const [positions, indices]: number[][] = [[], []];
  const [nodes, meshes, accessors, materials]: object[][] = [[], [], [], []];
  const materialOf = new Map<number, number>();
  for (const face of meshesOf(drawing)) {
    if (face.triangles.length === 0) continue;
    const { plane } = face.record;
    if (!materialOf.has(plane)) {
      materialOf.set(plane, materials.length);
      const baseColorFactor = [...planeColor(plane).map(linear), 1];
      materials.push({
        name: `plane_${plane}`,
        doubleSided: true,
        pbrMetallicRoughness: { baseColorFactor, metallicFactor: 0 },
      });
    }
    const vertices = face.vertices.map((vertex) => placed(origin, vertex).map(Math.fround));
    const [min, max] = [Math.min, Math.max].map((pick) =>
      vertices.reduce((best, vertex) => best.map((value, k) => pick(value, vertex[k]))),
    );
    const primitive = {
      attributes: { POSITION: accessors.length },
      indices: accessors.length + 1,
      material: materialOf.get(plane),
    };
    accessors.push(
      {
        bufferView: 0,
        byteOffset: 4 * positions.length,
        componentType: FLOAT,
        type: 'VEC3',
        count: vertices.length,
        min,
        max,
      },
      {
        bufferView: 1,
        byteOffset: 4 * indices.length,
        componentType: UNSIGNED_INT,
        type: 'SCALAR',
        count: 3 * face.triangles.length,
      },
    );
    for (const vertex of vertices) positions.push(...vertex);
    for (const triangle of face.triangles) indices.push(...triangle);
    nodes.push({ name: face.name, mesh: meshes.length, extras: faceFields(face) });
    meshes.push({ name: face.name, primitives: [primitive] });
  }

  const binary = new Uint8Array(4 * (positions.length + indices.length));
  const view = viewOf(binary);
  positions.forEach((value, k) => view.setFloat32(4 * k, value, true));
  indices.forEach((value, k) => view.setUint32(4 * (positions.length + k), value, true));
  const root = { name: 'faces', translation: placed([0, 0, 0], origin), extras: { origin, crs } };
  const json = {
    asset: { version: '2.0', generator: 'hyperplanes' },
    scene: 0,
    scenes: [{ nodes: [nodes.length] }],
    // glTF allows no empty list.
    nodes: [...nodes, nodes.length ? { ...root, children: [...nodes.keys()] } : root],
    ...(nodes.length > 0 && {
      meshes,
      materials,
      accessors,
      bufferViews: [
        { buffer: 0, byteLength: 4 * positions.length, byteStride: 12, target: ARRAY_BUFFER },
        {
          buffer: 0,
          byteOffset: 4 * positions.length,
          byteLength: 4 * indices.length,
          target: ELEMENT_ARRAY_BUFFER,
        },
      ],
      buffers: [{ byteLength: binary.length }],
    }),
  };
  return { json, binary };
}

function words(...values: number[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(4 * values.length);
  values.forEach((value, k) => viewOf(bytes).setUint32(4 * k, value, true));
  return bytes;
}

export async function* encodeGlb(drawing: Drawing, origin: readonly number[]): ByteChunks {
  const { json, binary } = documentOf(drawing, origin);
  const text = utf8(JSON.stringify(json));
  const padding = utf8(' '.repeat(-text.length & 3));
  const size = text.length + padding.length;
  yield words(MAGIC, 2, 20 + size + (binary.length && 8 + binary.length), size, JSON_CHUNK);
  yield* [text, padding];
  if (binary.length) yield* [words(binary.length, BINARY_CHUNK), binary];
}

/** One file, with the buffer in it as base64. */
export async function* encodeGltf(drawing: Drawing, origin: readonly number[]): ByteChunks {
  const { json, binary } = documentOf(drawing, origin);
  const base64 = btoa(binary.reduce((text, byte) => text + String.fromCharCode(byte), ''));
  const buffer = {
    byteLength: binary.length,
    uri: `data:application/octet-stream;base64,${base64}`,
  };
  yield utf8(`${JSON.stringify(binary.length ? { ...json, buffers: [buffer] } : json)}\n`);
}
