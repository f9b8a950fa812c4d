// What a page and its worker say to each other. Each fitter has a port of its own, so the worker may carry other messages too.
import { HyperplanesError, type ErrorCode } from '../errors.js';
import type { FitOptions, FitResult, FitterOptions, Points, Progress } from '../types.js';

/** Posted to the worker itself, with the port. The worker holds the Web Lock `lock` for as long as it serves the port. */
export interface Greeting {
  hyperplanes: { backend: FitterOptions['backend']; lock?: string };
}

/** Chunks, or the size of a stream whose chunks the worker pulls. */
export type SentPoints = Pick<Points, 'crs'> &
  ({ chunks: Points[] } | { dim: number; count: number });

export type Request =
  | { type: 'fit'; id: number; points: SentPoints; options: FitOptions }
  /** Answers `pull`. There is no chunk at the stream's end. */
  | { type: 'chunk'; id: number; chunk?: Points }
  | { type: 'abort'; id: number }
  | { type: 'dispose' };

export type FitReply =
  | { type: 'progress'; id: number; progress: Progress }
  | { type: 'pull'; id: number; restart: boolean }
  | { type: 'result'; id: number; result: FitResult }
  | { type: 'error'; id: number; error: SentError };

export type Reply =
  FitReply | { type: 'greeted' } | { type: 'ready' } | { type: 'refused'; error: SentError };

/** Structured cloning keeps the built-in errors, but would drop our class and its code. */
export type SentError = { code: ErrorCode; message: string } | { other: Error };

export function packError(error: unknown): SentError {
  if (error instanceof HyperplanesError) return { code: error.code, message: error.message };
  return { other: error instanceof Error ? error : new Error(String(error)) };
}

export function unpackError(sent: SentError): Error {
  return 'code' in sent ? new HyperplanesError(sent.code, sent.message) : sent.other;
}
