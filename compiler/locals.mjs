/**
 * A WebAssembly function's locals. A statement gives back those that it took, as V8's first compiler slows down with the
 * square of their number.
 */
export class Locals {
  types = [];
  /** For each type, the locals that there are of it, and how many of those are in use, now and at the most. */
  #pools = new Map();

  /** They are numbered from `first`, after the parameters. */
  constructor(first) {
    this.first = first;
  }

  take(type) {
    if (!this.#pools.has(type)) this.#pools.set(type, { indices: [], used: 0, most: 0 });
    const pool = this.#pools.get(type);
    if (pool.used === pool.indices.length)
      pool.indices.push(this.first + this.types.push(type) - 1);
    pool.most = Math.max(pool.most, pool.used + 1);
    return pool.indices[pool.used++];
  }

  /** Those that `compile` takes are free afterwards. */
  lend(compile) {
    const before = new Map([...this.#pools].map(([type, { used }]) => [type, used]));
    const result = compile();
    for (const [type, pool] of this.#pools) pool.used = before.get(type) ?? 0;
    return result;
  }

  /** All that `compile` takes stay taken, even if it gives them back: an expression's code may run after code that is compiled later. */
  hold(compile) {
    const before = new Map([...this.#pools].map(([type, { most }]) => [type, most]));
    for (const pool of this.#pools.values()) pool.most = pool.used;
    const result = compile();
    for (const [type, pool] of this.#pools) {
      pool.used = pool.most;
      pool.most = Math.max(pool.most, before.get(type) ?? 0);
    }
    return result;
  }
}
