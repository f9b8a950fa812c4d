// The named numbers in a LAS point record, extra bytes included.
import { type Field, type ScalarType, sizeOf } from '../binary/fields.js';
import { type ByteSource, viewOf } from '../source.js';
import { paddedText } from './header.js';
import { BASE_RECORD_LENGTHS, findVlr, type LasHeader } from './layout.js';

const DESCRIPTOR_BYTES = 192;
const EXTRA_TYPES: ScalarType[] = ['u1', 'i1', 'u2', 'i2', 'u4', 'i4', 'u8', 'i8', 'f4', 'f8'];
const RED_AT: Partial<Record<number, number>> = { 2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30 };

/** The scalars that the Extra Bytes record describes. */
async function readExtraFields(source: ByteSource, header: LasHeader): Promise<Field[]> {
  const vlr = findVlr(header, 'LASF_Spec', 4);
  if (!vlr) return [];
  const bytes = await source.read(
    vlr.dataStart,
    Math.min(vlr.dataLength, DESCRIPTOR_BYTES * header.recordLength),
  );
  const view = viewOf(bytes);
  const fields: Field[] = [];
  let at = BASE_RECORD_LENGTHS[header.pointFormat];
  for (let start = 0; start + DESCRIPTOR_BYTES <= bytes.length; start += DESCRIPTOR_BYTES) {
    const [code, flags] = bytes.subarray(start + 2, start + 4);
    // Codes 11 to 30 are pairs and triples of the ten types. Code 0 keeps its size in the flags.
    const type = EXTRA_TYPES[(code - 1) % 10];
    const size = code === 0 ? flags : sizeOf(type) * Math.ceil(code / 10);
    if (code > 30 || at + size > header.recordLength) break;
    const scale = flags & 8 ? view.getFloat64(start + 112, true) : 1;
    const shift = flags & 16 ? view.getFloat64(start + 136, true) : 0;
    if (code >= 1 && code <= 10)
      fields.push({
        name: paddedText(bytes, start + 4, 32),
        type,
        at,
        stride: header.recordLength,
        scale,
        shift,
      });
    at += size;
  }
  return fields;
}

/** The fields that share bytes 14 to 16. LAS 1.0 gives the class a whole byte, and has no flags. */
function bitFields({ pointFormat, minorVersion, recordLength: stride }: LasHeader): Field[] {
  const modern = pointFormat >= 6;
  const field = (name: string, at: number, first: number, count: number): Field => ({
    name,
    type: 'u1',
    at,
    stride,
    bits: { first, count },
  });
  const returnBits = modern ? 4 : 3;
  const flagged = modern || minorVersion > 0;
  return [
    field('classification', modern ? 16 : 15, 0, modern || !flagged ? 8 : 5),
    field('return_number', 14, 0, returnBits),
    field('number_of_returns', 14, returnBits, returnBits),
    field('withheld', 15, modern ? 2 : 7, flagged ? 1 : 0),
  ];
}

export async function lasFields(source: ByteSource, header: LasHeader): Promise<Field[]> {
  const { pointFormat, scale, offset, recordLength: stride } = header;
  const fields: Field[] = ['x', 'y', 'z'].map((name, k) => ({
    name,
    type: 'i4',
    at: 4 * k,
    stride,
    scale: scale[k],
    shift: offset[k],
  }));
  fields.push({ name: 'intensity', type: 'u2', at: 12, stride });
  if (pointFormat !== 0 && pointFormat !== 2)
    fields.push({ name: 'gps_time', type: 'f8', at: pointFormat < 6 ? 20 : 22, stride });
  const red = RED_AT[pointFormat];
  if (red)
    ['red', 'green', 'blue'].forEach((name, k) =>
      fields.push({ name, type: 'u2', at: red + 2 * k, stride }),
    );
  const last = bitFields(header);
  for (const extra of await readExtraFields(source, header)) {
    // The record's own fields win over extra ones of the same name.
    if (![...fields, ...last].some(({ name }) => name === extra.name.toLowerCase()))
      fields.push(extra);
  }
  return [...fields, ...last];
}
