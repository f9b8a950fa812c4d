// The Extra Bytes record, which names the fields that follow a point's standard ones.
import { paddedText, type Vlr } from '../../read/las/header.js';
import { DISTANCE_FIELD, LABEL_FIELD } from '../labelled.js';
import { putText, recordOf, VLR_HEADER_SIZE } from './layout.js';

const USER = 'LASF_Spec';
const RECORD = 4;
const DESCRIPTOR_SIZE = 192;
const UNDOCUMENTED = 0;
const [INT32, FLOAT32] = [6, 9];
/** The sizes of data types 1 to 10. Types 11 to 30 are pairs and triples of them. */
const TYPE_SIZES = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8];

/** Of the label, and of the distance. */
export const FIELD_SIZE = 4;

/** Where one of our fields goes in a point's bytes. */
export interface Slot {
  at: number;
  /** How many bytes of an earlier field of the same name it replaces. */
  replaced: number;
}

/** Our fields, in the order in which to put them in, with the size of a point and the Extra Bytes record after that. */
export interface Placement {
  slots: Slot[];
  size: number;
  vlr: Uint8Array<ArrayBuffer>;
}

export function isExtraBytes({ userId, recordId }: Vlr): boolean {
  return userId === USER && recordId === RECORD;
}

/** Places the label, and the distance if asked, in points of `size` bytes. `described` names some or all of those that follow the `standard` ones. */
export function placeFields(
  withDistance: boolean,
  standard: number,
  size = standard,
  described: readonly Uint8Array[] = [],
): Placement {
  const label = descriptor(INT32, 0, LABEL_FIELD, 'Index of the plane, or -1');
  const first = place(label, standard, size, described);
  if (!withDistance) return first;
  const distance = descriptor(FLOAT32, 0, DISTANCE_FIELD, 'Signed distance from the plane');
  const second = place(distance, standard, first.size, [first.vlr.subarray(VLR_HEADER_SIZE)]);
  return { ...second, slots: [...first.slots, ...second.slots] };
}

function place(
  own: Uint8Array,
  standard: number,
  size: number,
  described: readonly Uint8Array[],
): Placement {
  const fields: Uint8Array[] = [];
  let slot: Slot | undefined;
  let at = standard;
  for (const field of described.flatMap(descriptorsOf)) {
    const width = widthOf(field);
    // Some files describe fields that their points do not have.
    if (!(at + width <= size)) break;
    const ours = !slot && paddedText(field, 4, 32) === paddedText(own, 4, 32);
    if (ours) slot = { at, replaced: width };
    fields.push(ours ? own : field);
    at += width;
  }
  if (!slot) {
    // Readers find a field by adding up those before it, so bytes that had no description need one.
    for (; at < size; at += 255)
      fields.push(descriptor(UNDOCUMENTED, Math.min(255, size - at), `undocumented_${at}`, ''));
    fields.push(own);
  }
  slot ??= { at: size, replaced: 0 };
  return {
    slots: [slot],
    size: size - slot.replaced + FIELD_SIZE,
    vlr: recordOf(USER, RECORD, 'Extra bytes', fields),
  };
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

function descriptor(type: number, options: number, name: string, description: string): Uint8Array {
  const bytes = new Uint8Array(DESCRIPTOR_SIZE);
  bytes.set([type, options], 2);
  putText(bytes, 4, 32, name);
  putText(bytes, 160, 32, description);
  return bytes;
}
