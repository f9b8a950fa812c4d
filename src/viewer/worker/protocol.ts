// What the page asks of the worker that holds one cloud.
import type { OutputFormat } from '../../io/index.js';
import type { ReadChoices, ReadOptions } from '../../io/read/types.js';
import type { CoordinateSystem, FitOptions, FitResult, FitterOptions } from '../../types.js';
import type { Area } from '../model/area.js';
import type { Display } from './display.js';

export type OpenedSource = { files: File[] } | { sample: string };

export type Settings = Pick<
  FitOptions,
  'window' | 'minPoints' | 'maxPlanes' | 'axis' | 'splitPatches' | 'facets' | 'regularize' | 'up'
> &
  Pick<FitterOptions, 'backend'>;

export interface Opened {
  count: number;
  dim: number;
  format?: string;
  crs?: CoordinateSystem;
  notes: string[];
  warnings: string[];
  suggested?: ReadChoices;
  /** Each class that the file has, with its number of points. */
  classes: [code: number, count: number][];
  display: Display;
}

/** A result, and what it says of each drawn point. */
export interface FitOutcome {
  result: FitResult;
  /** The area that was fitted, unless it was everything. */
  area?: Area;
  /** How many points were fitted. */
  fitted: number;
  /** Each plane's place in the palette. An edit renumbers planes, but leaves them their colours. */
  hues: number[];
  edits: number;
  /** A face's id, `CLUTTER` or `UNFITTED`. */
  faces: Int32Array;
  distances: Float32Array;
}

export interface WriteRequest {
  result: FitResult;
  format: OutputFormat;
  /** The ids of the faces that files of shapes hold. */
  faces: number[];
  /** Files of points hold only those inside. */
  area?: Area;
  withDistances: boolean;
}

export interface Jobs {
  open: {
    request: { source: OpenedSource; options: ReadOptions; mostDrawn: number };
    reply: Opened;
  };
  fit: { request: { settings: Settings; area?: Area }; reply: FitOutcome };
  edit: {
    request: {
      before: Omit<FitOutcome, 'faces' | 'distances'>;
      action: 'merge' | 'delete';
      faces: number[];
    };
    /** `merged` is the new plane's label, or -1. */
    reply: { found: FitOutcome; merged: number };
  };
  write: { request: WriteRequest; reply: { blob: Blob; warnings: string[] } };
}

export type OnStage = (stage: string, fraction: number) => void;

export type ToWorker =
  { id: number; job: keyof Jobs; request: unknown } | { id: number; job: 'abort' };

export type FromWorker = { id: number } & (
  { stage: string; fraction: number } | { reply: unknown } | { error: string }
);
