import { TEXTURE_USAGE } from './flags.js';

export type Resource = GPUBuffer | GPUTexture;

/** Enough to keep a cloud of ten million points from one fit to the next. */
const MOST_IDLE_BYTES = 224 * 2 ** 20;
const MOST_IDLE = 128;

const roundedUp = (size: number): number => 2 ** Math.ceil(Math.log2(size));

/** Every buffer and texture that the kernels own. Sizes are rounded up so that idle ones are used again; contents are stale. */
export class Pool {
  private readonly owned = new Map<Resource, { kind: string; bytes: number }>();
  /** Longest idle first. */
  private readonly idle = new Map<Resource, { kind: string; bytes: number }>();
  private readonly views = new WeakMap<GPUTexture, GPUTextureView>();

  constructor(private readonly device: GPUDevice) {}

  buffer(bytes: number, usage: number): GPUBuffer {
    const size = roundedUp(Math.max(bytes, 256));
    return this.take(`buffer ${size} ${usage}`, size, () =>
      this.device.createBuffer({ size, usage }),
    );
  }

  /** Of texels with one word or four. */
  texture(width: number, rows: number, words: 1 | 4): GPUTexture {
    const size = [width, roundedUp(rows)];
    const format = words === 1 ? 'r32uint' : 'rgba32uint';
    const create = (): GPUTexture =>
      this.device.createTexture({ size, format, usage: TEXTURE_USAGE });
    return this.take(`${format} ${size}`, 4 * words * width * size[1], create);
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
    this.idle.set(resource, entry);
    let bytes = 0;
    for (const each of this.idle.values()) bytes += each.bytes;
    for (const [oldest, each] of this.idle) {
      if (bytes <= MOST_IDLE_BYTES && this.idle.size <= MOST_IDLE) break;
      bytes -= each.bytes;
      this.destroy(oldest);
    }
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

  private take<Kind extends Resource>(kind: string, bytes: number, create: () => Kind): Kind {
    for (const [resource, entry] of this.idle) {
      if (entry.kind === kind && this.idle.delete(resource)) return resource as Kind;
    }
    const resource = create();
    this.owned.set(resource, { kind, bytes });
    return resource;
  }
}
