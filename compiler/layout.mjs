// Where properties lie in objects. Each name has one offset in all of them, so an object can stand for any type that it fits,
// as in TypeScript. Names share an offset only if no object has both.
import { refuse } from './reps.mjs';

/** An object is a header and then slots, all of eight bytes. A word of the header has a bit for each slot. */
const [SLOT, MOST_SLOTS] = [8, 32];

export class Layout {
  #shapes = new Map();
  #slots = new Map();
  /** Whether a shape has turned up since the offsets were chosen. */
  isStale = false;

  keyOf(name, rep) {
    if (!rep.type) refuse(`The property ${name} cannot hold a ${rep.name}`);
    return `${name} ${rep.isReference ? 'reference' : rep.name}`;
  }

  offsetOf(key) {
    return SLOT * (1 + (this.#slots.get(key) ?? 0));
  }

  /** The bytes of an object with these keys, and the mask of its references. */
  shapeOf(keys) {
    const name = keys.toSorted().join();
    if (!this.#shapes.has(name)) this.isStale = true;
    this.#shapes.set(name, keys);
    const references = keys.filter((key) => key.endsWith(' reference'));
    return {
      size: Math.max(SLOT, ...keys.map((key) => this.offsetOf(key) + SLOT)),
      mask: references.reduce((mask, key) => mask | (1 << (this.#slots.get(key) ?? 0)), 0),
    };
  }

  /** Small objects, which are the many, choose first. */
  settle() {
    const shapes = [...this.#shapes.values()].sort((a, b) => a.length - b.length);
    this.#slots.clear();
    for (const key of new Set(shapes.flat())) {
      const rivals = shapes.filter((shape) => shape.includes(key)).flat();
      const taken = new Set(rivals.map((rival) => this.#slots.get(rival)));
      let slot = 0;
      while (taken.has(slot)) slot++;
      if (slot >= MOST_SLOTS) refuse(`An object with the property ${key} has too many`);
      this.#slots.set(key, slot);
    }
    this.isStale = false;
  }
}
