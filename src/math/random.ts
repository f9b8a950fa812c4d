/** A seeded source of random numbers (Chris Doty-Humphrey's small fast counting generator). */
export class Random {
  private a = 0x243f6a88;
  private b: number;
  private c: number;
  private counter = 1;

  constructor(seed: number) {
    this.b = seed | 0;
    this.c = Math.floor(seed / 2 ** 32) | 0;
    // Neighbouring seeds differ in one bit; a few rounds spread it.
    for (let i = 0; i < 15; i++) this.uniform();
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const sum = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + sum) | 0;
    return ((sum >>> 0) + 0.5) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** A whole number from 0 to `limit - 1`. */
  below(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }

  gaussian(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}

/** Up to `size` rising indices below `count`, one from each of `size` equal runs, so that no period in a file's order shows. */
export function stratifiedIndices(count: number, size: number, random: Random): Uint32Array {
  const indices = new Uint32Array(Math.min(count, size));
  if (size >= count) {
    for (let i = 0; i < count; i++) indices[i] = i;
    return indices;
  }
  for (let i = 0, start = 0; i < indices.length; i++) {
    const end = Math.floor(((i + 1) * count) / indices.length);
    indices[i] = start + random.below(end - start);
    start = end;
  }
  return indices;
}
