// One kernel call's use of the device: its scratch memory, dispatches, readbacks and errors.
import { HyperplanesError } from '../../errors.js';
import { COPY_DST, COPY_SRC, MAP_READ, QUERY_RESOLVE, STORAGE, UNIFORM } from './flags.js';
import type { Resource } from './pool.js';
import { compile, type Program, type Shader } from './program.js';
import type { Runtime } from './runtime.js';
import { WORKGROUP } from './slices.js';

export type HostArray = Float32Array | Int32Array | Uint32Array | BigUint64Array;

/** By their names in the shader. A host array is uploaded for the one dispatch, and must be as long as the shader's type. */
export type Bindings = Record<
  string,
  GPUBuffer | GPUBufferBinding | GPUTexture | HostArray | undefined
>;

const SCRATCH_BYTES = 32 * 2 ** 20;
const MOST_STAGED_BYTES = 16 * 2 ** 20;
/** In order of blame: a refused allocation makes everything that uses it invalid. */
const FILTERS: GPUErrorFilter[] = ['out-of-memory', 'internal', 'validation'];

const bytesOf = ({ buffer, byteOffset, byteLength }: HostArray): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export class Job {
  /** The most that a kernel should put in one buffer. Every device can bind it. */
  readonly scratchBytes: number;
  private readonly held = new Set<Resource>();
  private scopes: Promise<GPUError | null>[] = [];
  private isGuarded = false;
  private staged: { buffer: GPUBuffer; into: Uint8Array; then?: () => void }[] = [];

  /** `thrift` is 1 at first, and larger after the device has refused memory. */
  constructor(
    readonly runtime: Runtime,
    readonly thrift: number,
  ) {
    this.scratchBytes = SCRATCH_BYTES / thrift;
  }

  /**
   * Every call to the device goes through here, and calls within share its error scopes. On a shared device they close before
   * anything else can run, so its owner's are undisturbed. On another they last until the next wait, which spares most of them.
   */
  guard<Result>(calls: (device: GPUDevice) => Result): Result {
    const { device, isShared } = this.runtime;
    this.runtime.assertUsable();
    if (this.isGuarded) return calls(device);
    this.isGuarded = true;
    for (const filter of FILTERS) device.pushErrorScope(filter);
    try {
      return calls(device);
    } finally {
      if (isShared) this.closeScopes();
    }
  }

  /** A zeroed storage buffer of at least this size, until the job ends. */
  storage(bytes: number): GPUBuffer {
    return this.guard(() => {
      const buffer = this.scratch(bytes);
      this.clear(buffer);
      return buffer;
    });
  }

  /** The same, with stale contents. */
  scratch(bytes: number): GPUBuffer {
    return this.guard(() => this.buffer(bytes, STORAGE | COPY_SRC | COPY_DST));
  }

  write(buffer: GPUBuffer, offset: number, data: HostArray): void {
    if (data.length > 0)
      this.guard(({ queue }) =>
        queue.writeBuffer(buffer, offset, data.buffer, data.byteOffset, data.byteLength),
      );
  }

  clear(buffer: GPUBuffer): void {
    this.guard(() => this.submit((encoder) => encoder.clearBuffer(buffer)));
  }

  /** A uniform or storage buffer that starts with `data`, until the job ends. */
  upload(data: HostArray): GPUBuffer {
    return this.guard(() => this.filled(data, UNIFORM | STORAGE));
  }

  /** A texture whose texels have this many words, with stale contents, until the job ends. */
  texture(width: number, rows: number, words: 1 | 4 = 4): GPUTexture {
    return this.guard(() => this.hold(this.runtime.pool.texture(width, rows, words)));
  }

  writeRows(texture: GPUTexture, row: number, data: HostArray): void {
    const { width, format } = texture;
    const layout = { bytesPerRow: (format === 'r32uint' ? 4 : 16) * width };
    const size = [width, data.byteLength / layout.bytesPerRow];
    this.guard(({ queue }) =>
      queue.writeTexture(
        { texture, origin: [0, row] },
        data as Float32Array<ArrayBuffer>,
        layout,
        size,
      ),
    );
  }

  /** To a texture of four words a texel. */
  copyRows(buffer: GPUBuffer, texture: GPUTexture, rows: number): void {
    const { width } = texture;
    this.guard(() =>
      this.submit((encoder) =>
        encoder.copyBufferToTexture({ buffer, bytesPerRow: 16 * width }, { texture }, [
          width,
          rows,
        ]),
      ),
    );
  }

  /** The first `rows` of `source` go to `sink`, from its `row` on. */
  copyTexture(source: GPUTexture, rows: number, sink: GPUTexture, row: number): void {
    this.guard(() =>
      this.submit((encoder) =>
        encoder.copyTextureToTexture({ texture: source }, { texture: sink, origin: [0, row] }, [
          source.width,
          rows,
        ]),
      ),
    );
  }

  /** Lets a resource outlive the job. Its new owner gives it back to the pool. */
  keep(resource: Resource): void {
    this.held.delete(resource);
  }

  /** Keeps some resources, and returns the function that gives them back. */
  keepAll(resources: Resource[]): () => void {
    const { runtime } = this;
    for (const resource of resources) this.keep(resource);
    return () =>
      runtime.afterJobs(() =>
        resources.splice(0).forEach((resource) => runtime.pool.release(resource)),
      );
  }

  /** One dispatch in a submit of its own. The caller keeps it short: see `slices`. */
  async dispatch(shader: Shader, bindings: Bindings, x: number, y = 1): Promise<void> {
    const { pipeline, layout, slots } = await this.program(shader);
    const { widest } = this.runtime.usage;
    if (widest) widest[shader.name] = Math.max(widest[shader.name] ?? 0, WORKGROUP * x * y);
    const uploads: GPUBuffer[] = [];
    const resourceOf = ({ name, buffer }: Program['slots'][number]): GPUBindingResource => {
      const value = bindings[name];
      if (!value)
        throw new HyperplanesError(
          'gpu-error',
          `The ${shader.name} kernel was not given its ${name}`,
        );
      if (ArrayBuffer.isView(value)) {
        uploads.push(this.filled(value, buffer?.type === 'uniform' ? UNIFORM : STORAGE));
        return { buffer: uploads[uploads.length - 1] };
      }
      return 'createView' in value
        ? this.runtime.pool.viewOf(value)
        : 'buffer' in value
          ? value
          : { buffer: value };
    };
    this.guard((device) => {
      const group = device.createBindGroup({
        layout,
        entries: slots.map((slot) => ({ binding: slot.binding, resource: resourceOf(slot) })),
      });
      const querySet = this.runtime.timestamps();
      this.submit((encoder) => {
        const timestampWrites = querySet && {
          querySet,
          beginningOfPassWriteIndex: 0,
          endOfPassWriteIndex: 1,
        };
        const pass = encoder.beginComputePass({ timestampWrites });
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, group);
        pass.dispatchWorkgroups(x, y);
        pass.end();
        if (querySet) this.stageTiming(encoder, querySet, shader.name);
      });
    });
    uploads.forEach((buffer) => this.release(buffer));
  }

  /** Copies the start of `buffer`, as it now is, for `into`, which is filled by the next `collect` at the latest. */
  async fetch(buffer: GPUBuffer, into: HostArray): Promise<void> {
    const most = MOST_STAGED_BYTES / this.thrift + 2 ** 16;
    // A large one comes in pieces, through one staging buffer.
    for (let from = 0; from < into.byteLength; from += most) {
      const piece = bytesOf(into).subarray(from, from + most);
      const bytes = this.staged.reduce((sum, each) => sum + each.into.length, piece.length);
      if (bytes > most) await this.collect();
      this.guard(() => this.submit((encoder) => this.stage(encoder, buffer, from, piece)));
    }
  }

  /** Completes every `fetch` so far in one round trip. It throws if anything in the job has gone wrong. */
  async collect(): Promise<void> {
    const staged = this.staged.splice(0);
    const maps = staged.length
      ? this.guard(() =>
          staged.map(({ buffer, into }) => buffer.mapAsync(MAP_READ, 0, into.byteLength)),
        )
      : [];
    await this.settle(maps);
    for (const { buffer, into, then } of staged) {
      into.set(new Uint8Array(buffer.getMappedRange(0, into.byteLength)));
      buffer.unmap();
      this.release(buffer);
      then?.();
    }
  }

  /** Waits until the device has caught up, which frees the memory that uploads were staged in. */
  async drain(): Promise<void> {
    await this.settle([this.runtime.device.queue.onSubmittedWorkDone()]);
  }

  close(): void {
    for (const resource of this.held) this.release(resource);
  }

  /** After a failure nothing is trusted: a refused allocation looks like any other. */
  abandon(): void {
    this.closeScopes();
    for (const resource of this.held) this.runtime.pool.destroy(resource);
    this.runtime.pool.destroyIdle();
  }

  private closeScopes(): void {
    if (!this.isGuarded) return;
    this.isGuarded = false;
    const { device } = this.runtime;
    // Older implementations reject on a lost device, which is reported by other means.
    this.scopes.push(...FILTERS.map(() => device.popErrorScope().catch(() => null)).reverse());
  }

  private async settle(trips: Promise<unknown>[]): Promise<void> {
    this.closeScopes();
    if (trips.length + this.scopes.length === 0) return;
    if (trips.length) this.runtime.usage.readbacks++;
    const [outcomes, errors] = await this.runtime.wait(
      Promise.all([Promise.allSettled(trips), Promise.all(this.scopes.splice(0))]),
    );
    this.runtime.assertUsable();
    FILTERS.forEach((filter, kind) => {
      const cause = errors.find((error, at) => error && at % FILTERS.length === kind);
      if (!cause) return;
      if (filter === 'out-of-memory')
        throw new HyperplanesError(filter, `The WebGPU device is out of memory: ${cause.message}`, {
          cause,
        });
      throw new HyperplanesError('gpu-error', `WebGPU reported an error: ${cause.message}`, {
        cause,
      });
    });
    const failed = outcomes.find((outcome) => outcome.status === 'rejected');
    if (!failed) return;
    // A map that fails with no error means a lost device, whose own promise may resolve only later.
    this.runtime.loss.message ??= String(failed.reason?.message ?? failed.reason);
    this.runtime.assertUsable();
  }

  /** Starts compiling a shader, unless that has been done. */
  compile(shader: Shader): Program | Promise<Program> {
    const { programs, readsStorage } = this.runtime;
    const key = shader.name + JSON.stringify(shader.parameters);
    const known = programs.get(key);
    if (known) return known;
    const program = this.guard((device) => compile(device, shader, readsStorage));
    programs.set(key, program);
    program.then(
      (ready) => programs.set(key, ready),
      // Whoever needs it asks again, and hears why.
      () => programs.delete(key),
    );
    return program;
  }

  private async program(shader: Shader): Promise<Program> {
    try {
      const program = this.compile(shader);
      return 'pipeline' in program ? program : await this.runtime.wait(program);
    } catch (cause) {
      await this.settle([]);
      throw new HyperplanesError(
        'gpu-error',
        `The ${shader.name} kernel did not compile: ${(cause as Error).message}`,
        { cause },
      );
    }
  }

  private submit(record: (encoder: GPUCommandEncoder) => void): void {
    const { device, usage } = this.runtime;
    const encoder = device.createCommandEncoder();
    record(encoder);
    // On llvmpipe the work runs inside this call.
    const start = performance.now();
    device.queue.submit([encoder.finish()]);
    usage.kernelMs += performance.now() - start;
  }

  private stage(
    encoder: GPUCommandEncoder,
    source: GPUBuffer,
    from: number,
    into: Uint8Array,
    then?: () => void,
  ): void {
    const buffer = this.buffer(into.byteLength, MAP_READ | COPY_DST);
    encoder.copyBufferToBuffer(source, from, buffer, 0, into.byteLength);
    this.staged.push({ buffer, into, then });
  }

  private stageTiming(encoder: GPUCommandEncoder, querySet: GPUQuerySet, name: string): void {
    const { timings = {} } = this.runtime;
    const nanoseconds = new BigUint64Array(2);
    const resolved = this.buffer(nanoseconds.byteLength, QUERY_RESOLVE | COPY_SRC);
    encoder.resolveQuerySet(querySet, 0, 2, resolved, 0);
    this.stage(encoder, resolved, 0, bytesOf(nanoseconds), () => {
      const timing = (timings[name] ??= { dispatches: 0, ms: 0 });
      timing.dispatches++;
      timing.ms += Math.max(0, Number(nanoseconds[1] - nanoseconds[0]) / 1e6);
    });
  }

  private filled(data: HostArray, usage: number): GPUBuffer {
    const buffer = this.buffer(data.byteLength, usage | COPY_DST);
    this.runtime.device.queue.writeBuffer(buffer, 0, data.buffer, data.byteOffset, data.byteLength);
    return buffer;
  }

  private buffer(bytes: number, usage: number): GPUBuffer {
    return this.hold(this.runtime.pool.buffer(bytes, usage));
  }

  private hold<Kind extends Resource>(resource: Kind): Kind {
    this.held.add(resource);
    return resource;
  }

  /** Gives a resource back before the job ends. */
  release(resource: Resource): void {
    this.held.delete(resource);
    this.runtime.pool.release(resource);
  }
}

/** After a refused allocation, a job runs again with its sizes divided by the next of these. */
const THRIFTS = [1, 4, 16, 64];

/** Runs `work` after all earlier jobs, and settles once the device has shown that nothing went wrong. It may run `work` again. */
export function runJob<Result>(
  runtime: Runtime,
  work: (job: Job) => Promise<Result>,
): Promise<Result> {
  async function attempt(round: number): Promise<Result> {
    runtime.assertUsable();
    const job = new Job(runtime, THRIFTS[round]);
    try {
      const result = await work(job);
      await job.collect();
      job.close();
      return result;
    } catch (error) {
      job.abandon();
      const isRefusal = error instanceof HyperplanesError && error.code === 'out-of-memory';
      if (!isRefusal || round + 1 === THRIFTS.length) throw error;
      return attempt(round + 1);
    }
  }
  return runtime.enqueue(() => attempt(0));
}
