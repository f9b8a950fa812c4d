// Between two calls, nothing is live but what JavaScript holds. A long fit then has its garbage taken out, by Cheney's copying.
import { DATA_AT, HEADER, LENGTH_AT, ROOM_AT } from '../../src/arena/header.js';
import {
  allocate,
  blocks,
  bytesFor,
  clearHeap,
  END_REFERENCES,
  FIRST_REFERENCE,
  forEachReference,
  heap,
  HOLDS_REFERENCES,
  HOLDS_TYPED,
  IS_VIEW,
  makeRoom,
  newArray,
} from './heap.js';
import { copyBytes, peek, poke } from './machine.js';
import { sweep } from './sweep.js';

/** So much garbage costs less than looking for it: by copying, and by a sweep. */
const [LEAST_DUE, LEAST_SWEPT] = [2 ** 26, 2 ** 18];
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
  if ((tag & 1) === 0) return tag & ~HOLDS_TYPED;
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
    poke(copy + DATA_AT, copy + HEADER);
    poke(copy + ROOM_AT, peek(address + LENGTH_AT));
    copyBytes(copy + HEADER, peek(address + DATA_AT), size - HEADER);
  }
  poke(address, MOVED);
  poke(address + 4, copy - state.slide);
  return copy - state.slide;
}

const follow = (at: number): void => poke(at, moved(peek(at)));

/** Moves all that a copy refers to, and says where its elements will lie. */
function scan(copy: number): void {
  const [tag, whole] = [peek(copy), peek(copy + ROOM_AT)];
  forEachReference(copy, (at) => follow(at));
  if ((tag & 1) === 0) return;
  const shift = tag & IS_VIEW ? moved(whole) + HEADER - peek(whole + DATA_AT) : -state.slide;
  poke(copy + DATA_AT, peek(copy + DATA_AT) + shift);
}

export function collectIfDue(): void {
  const first = heap.top;
  if (first - heap.floor < state.due) {
    if (blocks.taken >= LEAST_SWEPT) sweep(state.roots);
    return;
  }
  state.slide = first - heap.floor;
  state.roots = moved(state.roots);
  for (let at = FIRST_REFERENCE; at < END_REFERENCES; at += 4) follow(at);
  for (let copy = first; copy < heap.top; copy += sizeAt(copy)) scan(copy);
  const live = heap.top - first;
  copyBytes(heap.floor, first, live);
  heap.top = heap.floor + live;
  blocks.count = 0;
  state.due = Math.max(LEAST_DUE, 3 * live);
}
