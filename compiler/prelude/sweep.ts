// Vacates the blocks of the typed arrays that are out of reach. Those are most of a fit's garbage, and few objects can lead to
// one, so this is quick enough to run between any two calls. It keeps the heap small and in the processor's cache.
import { LENGTH_AT } from '../../src/arena/header.js';
import {
  allocate,
  blocks,
  END_REFERENCES,
  FIRST_REFERENCE,
  forEachReference,
  heap,
  HOLDS_REFERENCES,
  HOLDS_TYPED,
  IS_TYPED,
} from './heap.js';
import { peek, poke } from './machine.js';

/** In the first word of what has been reached. */
const MARKED = 2 ** 30;

/** What is marked is also listed, above the heap. */
function mark(address: number): void {
  if (address < heap.floor) return;
  const tag = peek(address);
  if (tag & MARKED || !(tag & (tag & 1 ? IS_TYPED | HOLDS_REFERENCES : HOLDS_TYPED))) return;
  poke(address, tag | MARKED);
  poke(allocate(8), address);
}

export function sweep(roots: number): void {
  const first = heap.top;
  mark(roots);
  for (let at = FIRST_REFERENCE; at < END_REFERENCES; at += 4) mark(peek(at));
  for (let at = first; at < heap.top; at += 8)
    forEachReference(peek(at), (word) => mark(peek(word)));
  const { tenants } = blocks;
  for (let k = 0; k < blocks.count; k++) {
    if (tenants[k] === 0 || peek(tenants[k]) & MARKED) continue;
    // A property that its object's type hides may still lead the collector here.
    poke(tenants[k] + LENGTH_AT, 0);
    tenants[k] = 0;
  }
  for (let at = first; at < heap.top; at += 8) poke(peek(at), peek(peek(at)) & ~MARKED);
  heap.top = first;
  blocks.taken = 0;
}
