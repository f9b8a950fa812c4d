// Turns the caller's points and options into what can be posted.
import { Watch } from '../fitter/watch.js';
import type { Chunk } from '../points/chunk.js';
import { isList } from '../points/describe.js';
import { allocate } from '../result/allocate.js';
import type { Points } from '../types.js';

type Numbers = Points['positions'] | Uint8Array;

/** Numbers copied between chances for the event loop to turn: a few milliseconds' work. */
const PIECE = 2 ** 19;

/** Without the proxies of reactive frameworks, which cannot be cloned. Typed arrays are kept. */
export function plain<T>(value: T): T {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (isList(value)) return Array.from(value, plain) as T;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, plain(field)])) as T;
}

/** The buffers to move with one message. Cloning would block the page, and would take the whole buffer behind a small view. */
export class Parcel {
  private readonly moved = new Set<ArrayBuffer>();
  private readonly watch: Watch;

  /** With `transfer`, the caller's own buffers move. Otherwise copies do. */
  constructor(
    private readonly transfer: boolean,
    signal: AbortSignal,
  ) {
    this.watch = new Watch({ signal }, () => undefined);
  }

  get buffers(): ArrayBuffer[] {
    return [...this.moved];
  }

  async add({ positions, normals, excluded, dim, stride, offset, matrix }: Chunk): Promise<Points> {
    const layout = { dim, stride, offset, matrix: plain(matrix) };
    return {
      ...layout,
      positions: await this.take(positions),
      normals: normals && (await this.take(normals)),
      // Only `positions` and `normals` are ever taken from the caller.
      excluded: excluded && (await this.take(excluded, false)),
    };
  }

  private async take<T extends Numbers>(array: T, transfer = this.transfer): Promise<T> {
    if (Object.prototype.toString.call(array.buffer).includes('Shared')) return array;
    const sent = transfer ? array : ((await this.copy(array)) as T);
    this.moved.add(sent.buffer as ArrayBuffer);
    return sent;
  }

  private async copy(array: Numbers): Promise<Numbers> {
    const size = array.BYTES_PER_ELEMENT;
    const copy = allocate<Numbers>(
      size === 1 ? Uint8Array : size === 4 ? Float32Array : Float64Array,
      array.length,
      `the worker's copy of the points`,
    );
    for (let first = 0; first < array.length; first += PIECE) {
      copy.set(array.subarray(first, first + PIECE), first);
      await this.watch.checkpoint('upload', 0);
    }
    return copy;
  }
}
