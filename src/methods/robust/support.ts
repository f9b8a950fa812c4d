// Where each surface lies: its points and its noise in each tile.
import type { Dim, Int } from '../../portable.js';
import { grown } from './grown.js';
import type { Surface } from './surface.js';

/** An entry's numbers, which its place in the tile follows. */
export const enum Entry {
  Count,
  /** The log of the noise measured there, and its degrees of freedom. */
  LogNoise,
  Freedom,
  /** 1 where the surface has earned a trial in the neighbouring tiles. */
  Spreads,
  /** The mean variance of the points along the plane's axes, and then their mean. */
  Variance,
  Mean,
}

/** For each tile, a linked list of entries. */
export class Support {
  readonly head: Int32Array;
  next: Int32Array;
  /** Indices into `surfaces`. */
  surface: Int32Array;
  /** The pair of the last E-step that an entry came from, or -1. */
  pair: Int32Array;
  values: Float32Array;
  size = 0;

  constructor(
    tiles: number,
    private readonly dim: Dim,
    room: Int,
    readonly surfaces: Surface[],
  ) {
    this.head = new Int32Array(tiles).fill(-1);
    this.next = new Int32Array(room);
    this.surface = new Int32Array(room);
    this.pair = new Int32Array(room);
    this.values = new Float32Array(room * this.words);
  }

  /** Of an entry's values. */
  get words(): number {
    return Entry.Mean + this.dim;
  }

  /** Returns where the entry's values start. */
  add(tile: number, surface: number, count: number, pair = -1): number {
    if (this.size === this.next.length) this.grow(2 * this.size + 16);
    const entry = this.size++;
    this.next[entry] = this.head[tile];
    this.head[tile] = entry;
    this.surface[entry] = surface;
    this.pair[entry] = pair;
    this.values[entry * this.words + Entry.Count] = count;
    return entry * this.words;
  }

  adopt(surface: Surface): void {
    surface.index = this.surfaces.push(surface) - 1;
  }

  get living(): Surface[] {
    return this.surfaces.filter((surface) => surface.owner === surface);
  }

  /** For each surface, the index of the living one that has its points, or -1. */
  owners(): Int32Array {
    const owners = new Int32Array(this.surfaces.length);
    this.surfaces.forEach(({ owner }, j) => (owners[j] = owner ? owner.index : -1));
    return owners;
  }

  private grow(room: number): void {
    this.next = grown(this.next, room);
    this.surface = grown(this.surface, room);
    this.pair = grown(this.pair, room);
    this.values = grown(this.values, room * this.words);
  }
}
