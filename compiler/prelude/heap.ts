// An arena's memory is handed out in order, and taken back all at once. Only the blocks of large typed arrays are used again sooner.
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
export const [HOLDS_REFERENCES, IS_VIEW, IS_TYPED] = [8, 16, 32];
/** Added to an object's size, where its type lets it lead to a typed array. */
export const HOLDS_TYPED = 4;
/** The modules' variables that hold references, and then a copy of them as they were at the start. */
export const [FIRST_REFERENCE, END_REFERENCES] = [512, 1024];
const PAGE = 2 ** 16;
/** Addresses are signed words. */
const MOST_BYTES = 2 ** 31 - PAGE;
/** Larger blocks are worth a call into the engine. */
export const FEW_BYTES = 160;

/** What lies under `floor` was made when the arena started, and stays. */
export const heap = { floor: 0, top: heapStart(), end: 0 };

/** A typed array with so many bytes has them in a block, which another can take once it is out of reach: see sweep.ts. */
const [BLOCK_BYTES, MOST_BLOCKS] = [2 ** 14, 512];
export const blocks = {
  count: 0,
  /** The bytes that arrays have taken since the last sweep. */
  taken: 0,
  starts: new Int32Array(MOST_BLOCKS),
  sizes: new Int32Array(MOST_BLOCKS),
  /** The array that has each, or 0. */
  tenants: new Int32Array(MOST_BLOCKS),
};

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

/** @noinline */
export function newObject(size: number, mask: number): number {
  const address = allocate(size & ~HOLDS_TYPED);
  poke(address, size);
  poke(address + 4, mask);
  return address;
}

/**
 * With stale elements.
 * @noinline
 */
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

/** The smallest vacant block that suits, or else a new one. */
function blockFor(tenant: number, bytes: number): number {
  const { starts, sizes, tenants } = blocks;
  let best = blocks.count;
  for (let k = 0, least = 4 * bytes; k < blocks.count; k++) {
    if (tenants[k] !== 0 || sizes[k] < bytes || sizes[k] >= least) continue;
    best = k;
    least = sizes[k];
  }
  if (best === MOST_BLOCKS) return allocate(bytes);
  if (best === blocks.count) {
    // The next step's array is often a little longer. Pages that are never written cost nothing.
    const size = bytes + 8 * (bytes >> 6);
    starts[best] = allocate(size);
    sizes[best] = size;
    blocks.count++;
  }
  tenants[best] = tenant;
  blocks.taken += bytes;
  return starts[best];
}

/** @noinline */
export function rawArray(tag: number, length: number): number {
  const bytes = bytesFor(tag, length);
  if (bytes < BLOCK_BYTES || !(tag & IS_TYPED)) return shortArray(tag, length);
  const address = shortArray(tag, 0);
  poke(address + LENGTH_AT, length);
  poke(address + DATA_AT, blockFor(address, bytes));
  return address;
}

/** @noinline */
export function newArray(tag: number, given: number): number {
  const length = given | 0;
  if (length !== given || length < 0) throw new RangeError();
  const bytes = bytesFor(tag, length);
  if (bytes <= FEW_BYTES) return clearShortArray(tag, length);
  const address = rawArray(tag, length);
  clearBytes(peek(address + DATA_AT), bytes);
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

/** Visits the address of each word of an object or array that refers to another. */
export function forEachReference(address: number, visit: (at: number) => void): void {
  const tag = peek(address);
  if ((tag & 1) === 0) {
    for (let mask = peek(address + 4), at = address + 8; mask; mask >>>= 1, at += 8)
      if (mask & 1) visit(at);
  } else if (tag & IS_VIEW) visit(address + ROOM_AT);
  else if (tag & HOLDS_REFERENCES) {
    const first = peek(address + DATA_AT);
    for (let k = 0; k < peek(address + LENGTH_AT); k++) visit(first + 4 * k);
  }
}

/** Once the modules have made their arrays. */
export function seal(): void {
  heap.floor = heap.top;
  blocks.count = 0;
  copyBytes(END_REFERENCES, FIRST_REFERENCE, END_REFERENCES - FIRST_REFERENCE);
}

export function clearHeap(): void {
  heap.top = heap.floor;
  blocks.count = 0;
  copyBytes(FIRST_REFERENCE, END_REFERENCES, END_REFERENCES - FIRST_REFERENCE);
}
