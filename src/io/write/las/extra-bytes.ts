// The Extra Bytes record, which names the fields that follow a point's standard ones.
import { paddedText, type Vlr } from '../../read/las/header.js';
import { viewOf } from '../../read/source.js';
import { LABEL_FIELD } from '../labelled.js';
import { putText } from './layout.js';

const USER = 'LASF_Spec';
const RECORD = 4;
const VLR_HEADER_SIZE = 54;
const DESCRIPTOR_SIZE = 192;
const UNDOCUMENTED = 0;
const INT32 = 6;
/** The sizes of data types 1 to 10. Types 11 to 30 are pairs and triples of them. */
const TYPE_SIZES = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8];

export const LABEL_SIZE = 4;

/** Where the label goes in a point's bytes, and the whole Extra Bytes record that says so. */
export interface LabelSlot {
  vlr: Uint8Array<ArrayBuffer>;
  at: number;
  /** How many bytes of an earlier field of the same name it replaces. */
  replaced: number;
}

export function isExtraBytes({ userId, recordId }: Vlr): boolean {
  return userId === USER && recordId === RECORD;
}

/** Places the label in points of `size` bytes. `described` names some or all of those that follow the `standard` ones. */
export function placeLabel(
  standard: number,
  size = standard,
  described: readonly Uint8Array[] = [],
): LabelSlot {
  const fields: Uint8Array[] = [];
  let slot: Omit<LabelSlot, 'vlr'> | undefined;
  let at = standard;
  for (const field of described.flatMap(descriptorsOf)) {
    const width = widthOf(field);
    // Some files describe fields that their points do not have.
    if (!(at + width <= size)) break;
    const ours = !slot && paddedText(field, 4, 32) === LABEL_FIELD;
    if (ours) slot = { at, replaced: width };
    fields.push(ours ? labelDescriptor() : field);
    at += width;
  }
  if (!slot) {
    // Readers find a field by adding up those before it, so bytes that had no description need one.
    for (; at < size; at += 255)
      fields.push(descriptor(UNDOCUMENTED, Math.min(255, size - at), `undocumented_${at}`, ''));
    fields.push(labelDescriptor());
  }
  return { vlr: recordOf(fields), ...(slot ?? { at: size, replaced: 0 }) };
}

function recordOf(fields: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(VLR_HEADER_SIZE + fields.length * DESCRIPTOR_SIZE);
  putText(bytes, 2, 16, USER);
  viewOf(bytes).setUint16(18, RECORD, true);
  viewOf(bytes).setUint16(20, fields.length * DESCRIPTOR_SIZE, true);
  putText(bytes, 22, 32, 'Extra bytes');
  fields.forEach((field, k) => bytes.set(field, VLR_HEADER_SIZE + k * DESCRIPTOR_SIZE));
  return bytes;
}

function descriptorsOf(data: Uint8Array): Uint8Array[] {
  return Array.from({ length: data.length / DESCRIPTOR_SIZE }, (_, k) =>
    data.subarray(k * DESCRIPTOR_SIZE, (k + 1) * DESCRIPTOR_SIZE),
  );
}

function widthOf([, , type, options]: Uint8Array): number {
  if (type === UNDOCUMENTED) return options;
  return type > 30 ? NaN : TYPE_SIZES[(type - 1) % 10] * Math.ceil(type / 10);
}

function labelDescriptor(): Uint8Array {
  return descriptor(INT32, 0, LABEL_FIELD, 'Index of the plane, or -1');
}

function descriptor(type: number, options: number, name: string, description: string): Uint8Array {
  const bytes = new Uint8Array(DESCRIPTOR_SIZE);
  bytes.set([type, options], 2);
  putText(bytes, 4, 32, name);
  putText(bytes, 160, 32, description);
  return bytes;
}
