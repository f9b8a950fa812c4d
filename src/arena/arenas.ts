import { Arena, type Exports } from './arena.js';
import { linger } from './linger.js';
import { compileAhead, compileNow } from './module.js';

/** Memory never shrinks, so a larger arena is dropped. A fit uses up to three at once. */
const [MOST_IDLE_BYTES, MOST_IDLE] = [2 ** 28, 3];
/** Idle arenas are dropped too, after between one and two of these with no call. */
const IDLE_MS = 3000;

/** A WebAssembly module, and its arenas that are not in use. */
export class Arenas {
  private readonly idle: Arena[] = [];
  private module?: WebAssembly.Module;
  private isRefused = false;
  private wasUsed = false;
  private isWatched = false;

  constructor(private readonly binary: Uint8Array<ArrayBuffer>) {
    // While the caller reads its points.
    compileAhead(binary)?.then(
      (module) => (this.module ??= module),
      () => undefined,
    );
  }

  /** Undefined where WebAssembly is switched off or forbidden, or its address space is refused. The same code then runs as JavaScript. */
  borrow(): Arena | undefined {
    if (this.idle.length > 0 || this.isRefused) return this.idle.pop();
    let instance: WebAssembly.Instance;
    try {
      this.module ??= compileNow(this.binary);
      instance = new WebAssembly.Instance(this.module, { Math } as unknown as WebAssembly.Imports);
    } catch {
      this.isRefused = true;
      return undefined;
    }
    return new Arena(instance.exports as unknown as Exports, (arena) => this.keep(arena));
  }

  private keep(arena: Arena): void {
    linger();
    if (this.idle.length === MOST_IDLE || arena.exports.memory.buffer.byteLength > MOST_IDLE_BYTES)
      return;
    this.idle.push(arena);
    this.wasUsed = true;
    if (!this.isWatched) this.watch();
  }

  private watch(): void {
    this.isWatched = this.wasUsed;
    this.wasUsed = false;
    // In Node the timer must not hold the process.
    if (this.isWatched) setTimeout(() => this.watch(), IDLE_MS).unref?.();
    else this.idle.length = 0;
  }
}
