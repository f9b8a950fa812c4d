// The fields of a structured NumPy array, from the Python list that describes them.
import { MOST_DIM } from '../../../manifold/vector.js';
import { NORMAL, RGB, XYZ } from '../binary/computed.js';
import { type ScalarType, scalarType } from '../binary/fields.js';

/** What has no type is passed over: text, dates, and arrays too long to be coordinates. */
export interface DtypeField {
  name: string;
  type?: ScalarType;
  size: number;
  bigEndian?: boolean;
}

/** The columns of a field that holds a whole vector. */
const VECTORS: [RegExp, string[]][] = [
  [/^(xyz?|pos(itions?)?|points?|coord(inate)?s?|vertex|vertices|loc(ation)?)$/i, XYZ],
  [/^normals?$/i, NORMAL],
  [/^(rgb|colou?rs?)$/i, RGB],
];
const DEEPEST = 8;

function parseLiteral(text: string): unknown {
  const json = text.replace(/'([^']*)'|,\s*(?=[)\]])|[()L]/g, (sign, quoted) =>
    quoted === undefined ? ({ '(': '[', ')': ']' }[sign] ?? '') : JSON.stringify(quoted),
  );
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

function partOf(name: string, code: string): DtypeField | undefined {
  const [, order, kind, digits] = /^([<>|=]?)([iufbcSaVUMm])(\d+)(\[\w+\])?$/.exec(code) ?? [];
  if (!kind) return undefined;
  const [type, size] = [scalarType(kind + digits), Number(digits) * (kind === 'U' ? 4 : 1)];
  return { name, type, size, bigEndian: type && size > 1 ? order === '>' : undefined };
}

function partsOf(entries: unknown, depth: number): DtypeField[] | undefined {
  if (!Array.isArray(entries) || depth > DEEPEST) return undefined;
  const parts: DtypeField[] = [];
  for (const entry of entries) {
    if (!Array.isArray(entry)) return undefined;
    // A field with a title has the pair of its title and its name.
    const name = String([entry[0]].flat().at(-1));
    const shape: unknown[] = [entry[2] ?? []].flat();
    const one = typeof entry[1] === 'string' && partOf(name, entry[1]);
    const members = one ? [one] : partsOf(entry[1], depth + 1);
    if (!members || !shape.every((size) => /^\d+$/.test(String(size)))) return undefined;
    const length = shape.reduce((product: number, size) => product * Number(size), 1);
    const vector = VECTORS.find(([pattern]) => pattern.test(name))?.[1];
    if (length === 1 && one) parts.push(one);
    else if (length === 1) {
      // The members of `normal` may be called x, y and z too.
      const rename = (member: string): string =>
        vector?.[XYZ.indexOf(member)] ?? (vector ? member : `${name}.${member}`);
      parts.push(...members.map((member) => ({ ...member, name: rename(member.name) })));
    } else if (one && length <= MOST_DIM) {
      for (let k = 0; k < length; k++) parts.push({ ...one, name: vector?.[k] ?? `${name}[${k}]` });
    } else parts.push({ name, size: length * members.reduce((sum, { size }) => sum + size, 0) });
  }
  return parts;
}

/** Undefined where the type holds Python objects, or is not understood. */
export const structuredParts = (descr: string): DtypeField[] | undefined =>
  partsOf(parseLiteral(descr), 0);
