// Between two calls, nothing is live but what JavaScript holds. A long fit then has its garbage taken out, by Cheney's copying.
import { DATA_AT, HEADER, LENGTH_AT, ROOM_AT } from '../../src/arena/header.js';
import {
  allocate,
  bytesFor,
  clearHeap,
  END_REFERENCES,
  FIRST_REFERENCE,
  heap,
  HOLDS_REFERENCES,
  IS_VIEW,
  makeRoom,
  newArray,
} from './heap.js';
import { copyBytes, peek, poke } from './machine.js';

/** So much garbage costs less than looking for it. */
const LEAST_DUE = 2 ** 25;
/** In place of the first word of what has been copied. The second is its new address. */
const MOVED = 2;
const LIST_TAG = 5 + HOLDS_REFERENCES;

/** `roots` is the list of held objects. Copies are made above the heap, and later slide down by `slide`. */
const state = { roots: 0, due: LEAST_DUE, slide: 0 };

/** Returns the number by which JavaScript knows the object. */
export function hold(address: number): number {
  if (!state.roots) {
    state.roots = newArray(LIST_TAG, 0);
    // Most of what the first call has made is kept, or is no larger than what is.
    state.due = LEAST_DUE + heap.top - heap.floor;
  }
  const { roots } = state;
  const count = peek(roots + LENGTH_AT);
  for (let k = 0; k < count; k++) if (held(k) === address) return k;
  if (count === peek(roots + ROOM_AT)) makeRoom(roots, LIST_TAG, 0);
  poke(peek(roots + DATA_AT) + 4 * count, address);
  poke(roots + LENGTH_AT, count + 1);
  return count;
}

export function held(index: number): number {
  return peek(peek(state.roots + DATA_AT) + 4 * index);
}

export function reset(): void {
  clearHeap();
  state.roots = 0;
}

function sizeAt(address: number): number {
  const tag = peek(address);
  if ((tag & 1) === 0) return tag;
  return HEADER + (tag & IS_VIEW ? 0 : bytesFor(tag, peek(address + LENGTH_AT)));
}

/** Where something will lie once it has been copied and has slid down. */
function moved(address: number): number {
  if (address < heap.floor) return address;
  const tag = peek(address);
  if (tag === MOVED) return peek(address + 4);
  const size = sizeAt(address);
  const copy = allocate(size);
  if ((tag & 1) === 0 || tag & IS_VIEW) copyBytes(copy, address, size);
  else {
    poke(copy, tag);
    poke(copy + LENGTH_AT, peek(address + LENGTH_AT));
    poke(copy + DATA_AT, copy + HEADER - state.slide);
    poke(copy + ROOM_AT, peek(address + LENGTH_AT));
    copyBytes(copy + HEADER, peek(address + DATA_AT), size - HEADER);
  }
  poke(address, MOVED);
  poke(address + 4, copy - state.slide);
  return copy - state.slide;
}

function follow(first: number, count: number): void {
  for (let at = first; at < first + 4 * count; at += 4) poke(at, moved(peek(at)));
}

/** Moves all that a copy refers to. */
function scan(copy: number): void {
  const tag = peek(copy);
  if ((tag & 1) === 0) {
    for (let mask = peek(copy + 4), at = copy + 8; mask; mask >>>= 1, at += 8)
      if (mask & 1) follow(at, 1);
  } else if (tag & IS_VIEW) {
    // A typed array's elements follow its header.
    const whole = peek(copy + ROOM_AT);
    poke(copy + DATA_AT, peek(copy + DATA_AT) + moved(whole) - whole);
    follow(copy + ROOM_AT, 1);
  } else if (tag & HOLDS_REFERENCES) follow(copy + HEADER, peek(copy + LENGTH_AT));
}

export function collectIfDue(): void {
  const first = heap.top;
  if (first - heap.floor < state.due) return;
  state.slide = first - heap.floor;
  state.roots = moved(state.roots);
  follow(FIRST_REFERENCE, (END_REFERENCES - FIRST_REFERENCE) >> 2);
  for (let copy = first; copy < heap.top; copy += sizeAt(copy)) scan(copy);
  const live = heap.top - first;
  copyBytes(heap.floor, first, live);
  heap.top = heap.floor + live;
  state.due = Math.max(LEAST_DUE, 3 * live);
}
