// Compressed Gaussian splats, as SuperSplat and PlayCanvas write them: each position is 32 bits inside its chunk's box.
import { computedTable, XYZ } from '../binary/computed.js';
import { type Field, packFields, readScalar } from '../binary/fields.js';
import { type BinaryTable, fixedRecords } from '../binary/records.js';
import type { Reading } from '../reading.js';
import { viewOf } from '../source.js';
import { type Element, hasLists } from './header.js';

const CHUNK = 256;
/** For x, y and z: the bits to the right of it, and its highest value. */
const PACKING = [
  [21, 2047],
  [11, 1023],
  [0, 2047],
];

/** `starts` holds where each little-endian element lies. Undefined if the file is not of this kind. */
export function splatTable(
  reading: Reading,
  vertices: Element,
  starts: Map<Element, number>,
): BinaryTable | undefined {
  const chunks = [...starts.keys()].find(({ name }) => name === 'chunk');
  if (!chunks || hasLists(chunks) || hasLists(vertices)) return undefined;
  const [box, vertex] = [chunks, vertices].map(({ properties }) => packFields(properties));
  const named = (fields: Field[], wanted: string): Field[] =>
    fields.filter(({ name }) => name === wanted).slice(0, 1);
  const [packed] = named(vertex.fields, 'packed_position');
  const sides = XYZ.flatMap((axis) =>
    ['min', 'max'].flatMap((end) => named(box.fields, `${end}_${axis}`)),
  );
  if (packed?.type !== 'u4' || sides.length < 6 || chunks.count * CHUNK < vertices.count)
    return undefined;
  const [boxesAt = 0, verticesAt = 0] = [starts.get(chunks), starts.get(vertices)];

  async function* rows(): AsyncGenerator<Float64Array> {
    const { source } = reading;
    const length = Math.ceil(vertices.count / CHUNK) * box.recordLength;
    const boxes = viewOf(await source.read(boxesAt, length));
    const side = (index: number, k: number): number => {
      const at = Math.floor(index / CHUNK) * box.recordLength + sides[k].at;
      return readScalar(boxes, at, sides[k].type, true);
    };
    let index = 0;
    for await (const block of fixedRecords(
      source,
      verticesAt,
      vertex.recordLength,
      vertices.count,
    )) {
      const view = viewOf(block);
      const positions = new Float64Array((3 * block.length) / vertex.recordLength);
      for (let at = packed.at, to = 0; to < positions.length; at += packed.stride, index++) {
        const bits = view.getUint32(at, true);
        for (let k = 0; k < 3; k++) {
          const [shift, top] = PACKING[k];
          const low = side(index, 2 * k);
          positions[to++] = low + (((bits >>> shift) & top) / top) * (side(index, 2 * k + 1) - low);
        }
      }
      yield positions;
    }
  }
  return computedTable(reading, XYZ, vertices.count, rows);
}
