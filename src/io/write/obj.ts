import { utf8, type ByteChunks } from './bytes.js';
import type { Drawing } from './drawing.js';
import { meshesOf } from './mesh.js';

/**
 * For each patch, an object of closed polylines and one of triangles: some readers take an object for one or the other.
 * Faces that meet share their vertices.
 * In 2D, an object a segment, at z = 0. `origin` is taken from every vertex.
 */
export async function* encodeObj(drawing: Drawing, origin: readonly number[]): ByteChunks {
  yield utf8(`# Written by hyperplanes\n# origin ${origin.join(' ')}\n`);
  const numbers = new Map<string, number>();
  let text = '';
  const numberOf = ([x, y, z = 0]: number[]): number => {
    const line = `v ${x - origin[0]} ${y - origin[1]} ${z - origin[2]}\n`;
    if (!numbers.has(line)) text += line;
    const number = numbers.get(line) ?? numbers.size + 1;
    numbers.set(line, number);
    return number;
  };
  for (const { name, rings, triangles } of meshesOf(drawing)) {
    text += `o ${name}\n`;
    const paths = rings.map((ring) => ring.map(numberOf));
    const all = paths.flat();
    for (const path of paths) text += `l ${path.join(' ')} ${path[0]}\n`;
    text += `o ${name}_face\n`;
    for (const triangle of triangles) text += `f ${triangle.map((i) => all[i]).join(' ')}\n`;
    yield utf8(text);
    text = '';
  }
  for (const [label, { segments = [] }] of drawing.result.hyperplanes.entries()) {
    for (const [k, { start, end }] of segments.entries()) {
      text += `o plane_${label}_segment_${k}\n`;
      const ends = [start, end].map(numberOf);
      text += `l ${ends.join(' ')}\n`;
    }
  }
  yield utf8(text);
}
