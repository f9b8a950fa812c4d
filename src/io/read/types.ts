import type { Points, PointStream } from '../../types.js';

/** `'laz'` includes COPC. `'text'` is any table, `'grid'` a raster of heights in text, and `'bin'` bare f32 records. */
export type PointFormat =
  'las' | 'laz' | 'e57' | 'ply' | 'pcd' | 'npy' | 'ptx' | 'obj' | 'stl' | 'grid' | 'bin' | 'text';

/** A file's bytes. A stream is read to its end and held until the points are parsed. */
export type PointSource =
  Blob | Uint8Array | ArrayBuffer | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** Bytes, a web address or, in Node, a path. */
export type Location = PointSource | string | URL;

/** The options that decide which points are read. */
export interface ReadChoices {
  /** Default: told from the content, then from the name. The text extensions all mean `'text'`. */
  format?: PointFormat | 'csv' | 'tsv' | 'xyz' | 'pts' | 'txt';
  /** The coordinates, in order: names in any letter case, positions counted from 1, or ranges such as `'1-8'`. */
  columns?: readonly (string | number)[];
  /** Excludes the points of other classes. In LAS, 2 is ground and 6 is buildings. */
  classes?: readonly number[];
  /** Excludes the points of other returns. */
  returns?: readonly (number | 'first' | 'last')[];
  /** Does not exclude the LAS points that are marked as withheld. */
  keepWithheld?: boolean;
  /** LAS, LAZ and COPC: gives only the points inside, by x and y or by x, y and z. */
  box?: { min: readonly number[]; max: readonly number[] };
  /** COPC: gives only the points down to this level of the octree. The root is 0. */
  depth?: number;
  /** Gives points spread evenly over a mesh's faces, or this many, in place of its vertices. Default: only for STL. */
  sampleFaces?: boolean | number;
}

export interface ReadOptions extends ReadChoices {
  /** The file's name, for messages. Default: the path, or a `File`'s own name. */
  name?: string;
  /** What messages call the options, such as `{ columns: '--columns' }`. */
  optionNames?: Partial<Record<keyof ReadChoices, string>>;
  signal?: AbortSignal;
  /** Called with the share read so far, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface FileReport {
  /** Of several files, the first one's. */
  format: PointFormat;
  /** What was guessed, such as the columns. */
  notes: string[];
  /** What may spoil a fit, such as coordinates in degrees. */
  warnings: string[];
  /** The options that a note or warning proposes, for reading the file again. */
  suggested?: ReadChoices;
  /** Where several files were read: each in turn, with its number of points. */
  files?: { name: string; count: number }[];
}

/** Packed points in the file's order. A point with a missing coordinate keeps its place and holds NaN. */
export interface PointFile extends Points, FileReport {
  positions: Float64Array;
  normals?: Float32Array;
  /** The file's `plane` column, property or extra-bytes field, as labelled results have it. */
  labels?: Int32Array;
  /** From LAS, and from other files where `classes` is given. */
  classification?: Uint8Array;
  /** From LAS, and from other files where `returns` is given. */
  returnNumber?: Uint8Array;
}

/** `notes` and `warnings` may grow during the first pass. */
export interface FileStream extends PointStream, FileReport {}
