import { noMemory } from './faults.js';
import type { Reading } from './reading.js';

/** A list that grows, and may be longer than an array can be. */
export class NumberList {
  length = 0;
  private store = new Float64Array(1024);

  /** `width`: numbers a point, for the message where memory runs out. */
  constructor(
    private readonly reading: Reading,
    private readonly width = 3,
  ) {}

  get values(): Float64Array {
    return this.store.subarray(0, this.length);
  }

  push(value: number): void {
    if (this.length === this.store.length) this.grow();
    this.store[this.length++] = value;
  }

  private grow(): void {
    const { store } = this;
    try {
      this.store = new Float64Array(2 * store.length);
    } catch (cause) {
      throw noMemory(this.reading.source, Math.ceil(store.length / this.width), cause);
    }
    this.store.set(store);
  }
}
