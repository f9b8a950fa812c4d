// Runs the WebAssembly that compiler/ makes. An arena is one instance with its memory, laid out as in compiler/prelude/heap.ts.
import { HyperplanesError } from '../errors.js';
import { FREE } from '../portable.js';
import { DATA_AT, EXHAUSTED_AT, HEADER, LENGTH_AT } from './header.js';

/** More numbers than this are worth making a view for. */
const FEW = 32;

export interface Exports {
  memory: WebAssembly.Memory;
  start(): void;
  reset(): void;
  collectIfDue(): void;
  rawArray(tag: number, length: number): number;
  newObject(size: number, mask: number): number;
  hold(address: number): number;
  held(index: number): number;
}

type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Int8Array | Uint8Array;
type NumbersType = new (buffer: ArrayBuffer, byteOffset: number, length: number) => Numbers;

export class Arena {
  /** Counts its uses, so that a handle from an earlier one is refused. */
  lease = 0;
  isHeld = false;
  private isBroken = false;
  private words = new Int32Array(0);
  private floats = new Float64Array(0);

  constructor(
    readonly exports: Exports,
    private readonly giveBack: (arena: Arena) => void,
  ) {
    exports.start();
  }

  /** One call. An arena that no handle holds afterwards is given back. */
  run<Result>(call: () => Result): Result {
    try {
      if (this.isHeld && !this.isBroken) this.exports.collectIfDue();
      this.refresh(0);
      const result = call();
      if (!this.isHeld) this.free();
      return result;
    } catch (cause) {
      // It may have stopped anywhere, so it is never given back.
      this.isBroken = true;
      if (!this.getWord(this.refresh(EXHAUSTED_AT))) throw cause;
      throw new HyperplanesError('out-of-memory', 'There is not enough memory for the fit', {
        cause: new RangeError('WebAssembly memory could not grow', { cause }),
      });
    }
  }

  free(): void {
    this.lease++;
    this.isHeld = false;
    if (this.isBroken) return;
    this.exports.reset();
    this.giveBack(this);
  }

  /** Makes the views anew, if the memory has grown on the way to this address. */
  refresh(address: number): number {
    if (this.words.length === 0) {
      this.words = new Int32Array(this.exports.memory.buffer);
      this.floats = new Float64Array(this.exports.memory.buffer);
    }
    return address;
  }

  addressOf(handle: Handle): number {
    if (arenaOf(handle) !== this) throw new TypeError('The objects are of different arenas');
    return this.exports.held(handle.$index);
  }

  getWord(at: number): number {
    return this.words[at >> 2];
  }

  getInt(at: number): number {
    return (this.getWord(at) >>> 0) + 2 ** 32 * this.getWord(at + 4);
  }

  getFloat(at: number): number {
    return this.floats[at >> 3];
  }

  setWord(at: number, word: number): void {
    this.words[at >> 2] = word;
  }

  setInt(at: number, value: number): void {
    this.setWord(at, value);
    this.setWord(at + 4, value >> 31);
  }

  setFloat(at: number, value: number): void {
    this.floats[at >> 3] = value;
  }

  newObject(size: number, mask: number): number {
    return this.refresh(this.exports.newObject(size, mask));
  }

  lowerNumbers(values: ArrayLike<number>, Type: NumbersType, tag: number): number {
    const { length } = values;
    const at = this.refresh(this.exports.rawArray(tag, length));
    if (length > FEW || Type !== Float64Array) this.view(at, Type).set(values);
    else
      for (let k = 0, put = (at + HEADER) >> 3; k < length; k++) this.floats[put + k] = values[k];
    return at;
  }

  lowerList<Item>(items: Item[], tag: number, lower: (item: Item) => number): number {
    const at = this.refresh(this.exports.rawArray(tag, items.length));
    for (let k = 0; k < items.length; k++) this.setWord(at + HEADER + 4 * k, lower(items[k]));
    return at;
  }

  view(at: number, Type: NumbersType): Numbers {
    return new Type(this.words.buffer, this.getWord(at + DATA_AT), this.getWord(at + LENGTH_AT));
  }

  liftNumbers(at: number): number[] {
    const first = this.getWord(at + DATA_AT) >> 3;
    const numbers = new Array<number>(this.getWord(at + LENGTH_AT));
    for (let k = 0; k < numbers.length; k++) numbers[k] = this.floats[first + k];
    return numbers;
  }

  liftList<Item>(at: number, lift: (word: number) => Item): Item[] {
    const items: Item[] = [];
    const [first, length] = [this.getWord(at + DATA_AT), this.getWord(at + LENGTH_AT)];
    for (let k = 0; k < length; k++) items.push(lift(this.getWord(first + 4 * k)));
    return items;
  }
}

/** Stands for an object in an arena. A subclass has a getter for each of its properties, hence the odd names here. */
export class Handle {
  readonly $index: number;
  readonly $lease: number;

  constructor(
    readonly $arena: Arena,
    address: number,
  ) {
    this.$index = $arena.refresh($arena.exports.hold(address));
    this.$lease = $arena.lease;
    $arena.isHeld = true;
  }

  $read<Value>(lift: (arena: Arena, address: number) => Value): Value {
    return lift(this.$arena, this.$arena.refresh(this.$arena.addressOf(this)));
  }

  [FREE](): void {
    if (this.$lease === this.$arena.lease) this.$arena.free();
  }
}

/** Undefined for an object that JavaScript made. */
export function arenaOf(object: object): Arena | undefined {
  if (!(object instanceof Handle)) return undefined;
  if (object.$lease !== object.$arena.lease) throw new TypeError('The object has been freed');
  return object.$arena;
}
