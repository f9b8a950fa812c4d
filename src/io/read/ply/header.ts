import type { ScalarType } from '../binary/fields.js';
import { faultAt, quote } from '../faults.js';
import type { ByteSource } from '../source.js';
import { readHeaderLines } from '../text/header-lines.js';

export interface Property {
  name: string;
  type: ScalarType;
  /** The type of a list's length. A scalar has none. */
  lengthType?: ScalarType;
}

export interface Element {
  name: string;
  count: number;
  properties: Property[];
}

export interface PlyHeader {
  text: boolean;
  littleEndian: boolean;
  elements: Element[];
  vertices: Element;
  faces?: Element;
  /** The header's last line, and the first byte after it. */
  lastLine: number;
  end: number;
}

export const hasLists = ({ properties }: Element): boolean =>
  properties.some(({ lengthType }) => lengthType);

/** Which property lists a face's vertices, or -1. */
export const cornerList = ({ properties }: Element): number =>
  properties.findIndex(({ name, lengthType }) => lengthType && /^vert/i.test(name));

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'];
const TYPES = new Map<string, ScalarType>([
  ['char', 'i1'],
  ['uchar', 'u1'],
  ['short', 'i2'],
  ['ushort', 'u2'],
  ['int', 'i4'],
  ['uint', 'u4'],
  ['float', 'f4'],
  ['double', 'f8'],
  ['int8', 'i1'],
  ['uint8', 'u1'],
  ['int16', 'i2'],
  ['uint16', 'u2'],
  ['int32', 'i4'],
  ['uint32', 'u4'],
  ['int64', 'i8'],
  ['uint64', 'u8'],
  ['float16', 'f2'],
  ['float32', 'f4'],
  ['float64', 'f8'],
]);

export async function readPlyHeader(source: ByteSource): Promise<PlyHeader> {
  const { lines, end } = await readHeaderLines(source, 'end_header', 'ply');
  const elements: Element[] = [];
  let encoding = '';
  for (const { line, words } of lines.slice(1, -1)) {
    const [keyword, first = '', second = '', third = ''] = words.map((word) => word.toLowerCase());
    const refuse = (cause: string): never => {
      throw faultAt(source, 'line', line, cause);
    };
    const typeOf = (word: string): ScalarType =>
      TYPES.get(word) ?? refuse(`PLY has no type ${quote(word)}`);
    if (keyword === 'format') {
      encoding = ENCODINGS.includes(first) ? first : refuse(`PLY has no format ${quote(first)}`);
    } else if (keyword === 'element') {
      if (!/^\d+$/.test(second))
        refuse(`the count of ${quote(first)} is ${quote(second)}, not a whole number`);
      elements.push({ name: first, count: Number(second), properties: [] });
    } else if (keyword === 'property') {
      const { properties } = elements.at(-1) ?? refuse('a property comes before any element');
      properties.push(
        first === 'list'
          ? { name: words.slice(4).join(' '), type: typeOf(third), lengthType: typeOf(second) }
          : { name: words.slice(2).join(' '), type: typeOf(first) },
      );
    } else if (keyword !== 'comment' && keyword !== 'obj_info' && elements.length > 0) {
      // Programs sign their files above the elements. Further down, this may be a damaged property.
      refuse(`${quote(words[0])} is no PLY keyword`);
    }
  }
  const lastLine = lines[lines.length - 1].line;
  const vertices = elements.find(({ name }) => /^(vertex|vertices|points?)$/.test(name));
  if (!encoding || !vertices)
    throw faultAt(
      source,
      'line',
      lastLine,
      `the header has no ${encoding ? 'vertex element' : 'format line'}`,
    );
  return {
    text: encoding === 'ascii',
    littleEndian: encoding === 'binary_little_endian',
    elements: elements.filter(({ properties }) => properties.length > 0),
    vertices,
    faces: elements.find(
      (element) => /^(faces?|polygons?)$/.test(element.name) && cornerList(element) >= 0,
    ),
    lastLine,
    end,
  };
}
