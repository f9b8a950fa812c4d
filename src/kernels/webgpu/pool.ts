import { TEXTURE_USAGE } from './flags.js';

export type Resource = GPUBuffer | GPUTexture;

/** Enough to keep a cloud of ten million points from one fit to the next. */
const MOST_IDLE_BYTES = 224 * 2 ** 20;
const MOST_IDLE = 128;
/** A new resource of so many bytes takes the place of idle ones, for itself and for its copy on the host. */
const LARGE_BYTES = 32 * 2 ** 20;

/** To one of eight steps in each doubling. */
function roundedUp(size: number): number {
  const step = 2 ** Math.max(0, Math.floor(Math.log2(size)) - 3);
  return step * Math.ceil(size / step);
}

/** Resources of one kind differ only in their length. */
interface Entry {
  kind: string;
  bytes: number;
}

/** Every buffer and texture that the kernels own. An idle one is used again for up to its size and down to half that; contents are stale. */
export class Pool {
  private readonly owned = new Map<Resource, Entry>();
  /** Longest idle first. */
  private readonly idle = new Map<Resource, Entry>();
  private readonly views = new WeakMap<GPUTexture, GPUTextureView>();

  constructor(private readonly device: GPUDevice) {}

  buffer(bytes: number, usage: number): GPUBuffer {
    const size = roundedUp(Math.max(bytes, 256));
    return this.take(`buffer ${usage}`, size, () => this.device.createBuffer({ size, usage }));
  }

  /** Of texels with one word or four. */
  texture(width: number, rows: number, words: 1 | 4): GPUTexture {
    const size = [width, roundedUp(rows)];
    const format = words === 1 ? 'r32uint' : 'rgba32uint';
    const create = (): GPUTexture =>
      this.device.createTexture({ size, format, usage: TEXTURE_USAGE });
    return this.take(`${format} ${width}`, 4 * words * width * size[1], create);
  }

  viewOf(texture: GPUTexture): GPUTextureView {
    const view = this.views.get(texture) ?? texture.createView();
    this.views.set(texture, view);
    return view;
  }

  /** Work already submitted may still use it: the queue keeps its order. */
  release(resource: Resource): void {
    const entry = this.owned.get(resource);
    if (!entry) return;
    // Only the outlines of a city need such a buffer, and the host needs the room next.
    if (entry.bytes > LARGE_BYTES && 'mapAsync' in resource) return this.destroy(resource);
    this.idle.set(resource, entry);
    this.trim(MOST_IDLE_BYTES);
  }

  destroy(resource: Resource): void {
    this.idle.delete(resource);
    if (this.owned.delete(resource)) resource.destroy();
  }

  destroyIdle(): void {
    for (const resource of this.idle.keys()) this.destroy(resource);
  }

  destroyAll(): void {
    for (const resource of this.owned.keys()) this.destroy(resource);
  }

  private get idleBytes(): number {
    let bytes = 0;
    for (const each of this.idle.values()) bytes += each.bytes;
    return bytes;
  }

  /** Destroys the longest idle until at most these bytes are. */
  private trim(most: number): void {
    let bytes = this.idleBytes;
    for (const [oldest, each] of this.idle) {
      if (bytes <= most && this.idle.size <= MOST_IDLE) break;
      bytes -= each.bytes;
      this.destroy(oldest);
    }
  }

  private take<Kind extends Resource>(kind: string, bytes: number, create: () => Kind): Kind {
    let best: Resource | undefined;
    let most = 2 * bytes;
    for (const [resource, entry] of this.idle) {
      if (entry.kind !== kind || entry.bytes < bytes || entry.bytes >= most) continue;
      best = resource;
      most = entry.bytes;
    }
    if (best && this.idle.delete(best)) return best as Kind;
    if (bytes > LARGE_BYTES) this.trim(this.idleBytes - 2 * bytes);
    const resource = create();
    this.owned.set(resource, { kind, bytes });
    return resource;
  }
}
