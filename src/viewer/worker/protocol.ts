// What the page asks of the worker that holds one cloud.
import type { OutputFormat } from '../../io/index.js';
import type { FitOptions, FitResult, FitterOptions } from '../../types.js';
import type { Display } from './display.js';

export type Source = { file: File } | { sample: string };

export type Settings = Pick<
  FitOptions,
  'window' | 'minPoints' | 'maxPlanes' | 'axis' | 'splitPatches'
> &
  Pick<FitterOptions, 'backend'>;

export interface Opened {
  count: number;
  dim: number;
  notes: string[];
  warnings: string[];
  display: Display;
}

export interface Jobs {
  open: { request: { source: Source; columns?: string[]; mostDrawn: number }; reply: Opened };
  fit: { request: Settings; reply: FitResult };
  write: {
    request: { result: FitResult; format: OutputFormat };
    reply: { blob: Blob; warnings: string[] };
  };
}

export type Report = (stage: string, fraction: number) => void;

export type ToWorker =
  { id: number; job: keyof Jobs; request: unknown } | { id: number; job: 'abort' };

export type FromWorker = { id: number } & (
  { stage: string; fraction: number } | { reply: unknown } | { error: string }
);
