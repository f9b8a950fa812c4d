// An arena's memory is handed out in order, and taken back all at once.
//   An object is its size, a mask of the slots that hold references, and then slots of eight bytes.
//   An array is a tag, its length, where its elements start, and its room or, for a view, the array that it is part of.
import { DATA_AT, EXHAUSTED_AT, HEADER, LENGTH_AT, ROOM_AT } from '../../src/arena/header.js';
import {
  addPages,
  clearBytes,
  clearEight,
  copyBytes,
  heapStart,
  pages,
  peek,
  poke,
} from './machine.js';

/** A tag is odd. Bits 1 and 2 are the log of an element's size. */
export const [HOLDS_REFERENCES, IS_VIEW] = [8, 16];
/** The modules' variables that hold references, and then a copy of them as they were at the start. */
export const [FIRST_REFERENCE, END_REFERENCES] = [512, 1024];
const PAGE = 2 ** 16;
/** Addresses are signed words. */
const MOST_BYTES = 2 ** 31 - PAGE;
/** Larger blocks are worth a call into the engine. */
export const FEW_BYTES = 160;

/** What lies under `floor` was made when the arena started, and stays. */
export const heap = { floor: 0, top: heapStart(), end: 0 };

export const shiftOf = (tag: number): number => (tag >> 1) & 3;

/** In whole slots. */
export function bytesFor(tag: number, length: number): number {
  const bytes = length * (1 << shiftOf(tag));
  return bytes + (-bytes & 7);
}

/** @noinline */
function extend(): void {
  const needed = (((heap.top - PAGE * pages()) / PAGE) | 0) + 1;
  if (
    heap.top > MOST_BYTES ||
    !(needed <= 0 || addPages(needed + (pages() >> 1)) || addPages(needed))
  ) {
    poke(EXHAUSTED_AT, 1);
    throw new RangeError();
  }
  heap.end = Math.min(MOST_BYTES, PAGE * pages());
}

export function allocate(bytes: number): number {
  const address = heap.top;
  heap.top = address + bytes;
  if (address + bytes > heap.end) extend();
  return address;
}

export function newObject(size: number, mask: number): number {
  const address = allocate(size);
  poke(address, size);
  poke(address + 4, mask);
  return address;
}

/** With stale elements. */
export function shortArray(tag: number, length: number): number {
  const address = allocate(HEADER + bytesFor(tag, length));
  poke(address, tag);
  poke(address + LENGTH_AT, length);
  poke(address + DATA_AT, address + HEADER);
  poke(address + ROOM_AT, length);
  return address;
}

export function clearShortArray(tag: number, length: number): number {
  const address = shortArray(tag, length);
  for (let k = 0; k < bytesFor(tag, length) >> 3; k++) clearEight(address + HEADER + 8 * k);
  return address;
}

/** @noinline */
export function rawArray(tag: number, length: number): number {
  return shortArray(tag, length);
}

/** @noinline */
export function newArray(tag: number, given: number): number {
  const length = given | 0;
  if (length !== given || length < 0) throw new RangeError();
  const bytes = bytesFor(tag, length);
  if (bytes <= FEW_BYTES) return clearShortArray(tag, length);
  const address = shortArray(tag, length);
  clearBytes(address + HEADER, bytes);
  return address;
}

/** @noinline */
export function makeRoom(list: number, tag: number, least: number): void {
  const room = Math.max(least, 2 * peek(list + ROOM_AT), 4);
  const data = allocate(bytesFor(tag, room));
  const [old, bytes] = [peek(list + DATA_AT), peek(list + LENGTH_AT) << shiftOf(tag)];
  if (bytes > FEW_BYTES) copyBytes(data, old, bytes);
  else for (let at = 0; at < bytes; at += 4) poke(data + at, peek(old + at));
  poke(list, tag);
  poke(list + DATA_AT, data);
  poke(list + ROOM_AT, room);
}

/** Once the modules have made their arrays. */
export function seal(): void {
  heap.floor = heap.top;
  copyBytes(END_REFERENCES, FIRST_REFERENCE, END_REFERENCES - FIRST_REFERENCE);
}

export function clearHeap(): void {
  heap.top = heap.floor;
  copyBytes(FIRST_REFERENCE, END_REFERENCES, END_REFERENCES - FIRST_REFERENCE);
}
