import type { FitOptions, FitStats, Progress } from '../types.js';

type Stage = Progress['stage'];

/** How long the fit may keep the event loop waiting. */
const TURN_MS = 30;

/** A message and not a timer, which a background tab would slow to one a second. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** One fit's progress, clock and abort. */
export class Watch {
  readonly usage = { readbacks: 0, kernelMs: 0 };
  /** How much of the fit is done. It never falls. */
  fraction = 0;
  private readonly start = performance.now();
  private readonly stages: FitStats['stages'] = {};
  private stage: Stage = 'upload';
  private since = this.start;
  private turned = this.start;

  /** `checkAlive` throws once the fitter is disposed. */
  constructor(
    private readonly options: FitOptions,
    private readonly checkAlive: () => void,
  ) {}

  /** Enters `stage`, at `fraction` of the whole fit. Throws after an abort. */
  async checkpoint(stage: Stage, fraction: number): Promise<void> {
    this.check();
    this.enter(stage);
    if (fraction > this.fraction) this.fraction = Math.min(fraction, 1);
    this.options.onProgress?.({ stage, fraction: this.fraction });
    if (this.since - this.turned > TURN_MS) {
      await nextTurn();
      this.turned = performance.now();
    }
    this.check();
  }

  /** A checkpoint for a step that runs from `from` to `to` of the whole fit and counts its own progress from 0 to 1. */
  between(from: number, to: number): (stage: Stage, fraction: number) => Promise<void> {
    return (stage, fraction) => this.checkpoint(stage, from + (to - from) * Math.min(fraction, 1));
  }

  finish(): FitStats {
    this.options.onProgress?.({ stage: this.stage, fraction: 1 });
    this.enter(this.stage);
    const ms = this.since - this.start;
    return {
      ms,
      hostMs: Math.max(0, ms - this.usage.kernelMs),
      stages: this.stages,
      readbacks: this.usage.readbacks,
    };
  }

  private check(): void {
    this.options.signal?.throwIfAborted();
    this.checkAlive();
  }

  private enter(stage: Stage): void {
    const now = performance.now();
    this.stages[this.stage] = (this.stages[this.stage] ?? 0) + now - this.since;
    this.stage = stage;
    this.since = now;
  }
}
