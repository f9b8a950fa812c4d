import type { Points } from '../../types.js';

/** `'laz'` includes COPC. `'text'` is any table: CSV, TSV, XYZ, PTS or TXT. */
export type PointFormat = 'las' | 'laz' | 'ply' | 'pcd' | 'npy' | 'text';

/** A file's bytes. A stream is read to its end and held until the points are parsed. */
export type PointSource =
  Blob | Uint8Array | ArrayBuffer | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

export interface ReadOptions {
  /** The file's name, for messages. Default: the path, or a `File`'s own name. */
  name?: string;
  /** Default: told from the content, then from the name. The text extensions all mean `'text'`. */
  format?: PointFormat | 'csv' | 'tsv' | 'xyz' | 'pts' | 'txt';
  /** The coordinates, in order: names in any letter case, positions counted from 1, or ranges such as `'1-8'`. */
  columns?: readonly (string | number)[];
  signal?: AbortSignal;
  /** Called with the share read so far, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface FileReport {
  format: PointFormat;
  /** What was guessed, such as the columns. */
  notes: string[];
  /** What may spoil a fit, such as coordinates in degrees. */
  warnings: string[];
}

/** Packed points in the file's order. A point with a missing coordinate keeps its place and holds NaN. */
export interface PointFile extends Points, FileReport {
  positions: Float64Array;
  normals?: Float32Array;
  /** The file's `plane` column, property or extra-bytes field, as labelled results have it. */
  labels?: Int32Array;
}
