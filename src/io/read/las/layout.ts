// Where things lie in a LAS file.
import type { ByteSource } from '../source.js';

/** A variable-length record, plain or extended. */
export interface Vlr {
  userId: string;
  recordId: number;
  description: string;
  /** Where the record's own header starts in the file. */
  start: number;
  /** Where its payload starts, and the payload's size. Read it from the source: waveform data can be huge. */
  dataStart: number;
  dataLength: number;
}

export interface LasHeader {
  /** The whole public header block, as stored, except that a count left at 0 is filled in. */
  bytes: Uint8Array;
  /** The 4 of LAS 1.4. */
  minorVersion: number;
  /** From 0 to 10, without the compression bits. */
  pointFormat: number;
  compressed: boolean;
  /** Bytes in an uncompressed record, extra bytes included. */
  recordLength: number;
  count: number;
  pointsStart: number;
  scale: number[];
  offset: number[];
  vlrs: Vlr[];
  evlrs: Vlr[];
  /** Where the extended records should start, or 0. */
  evlrStart: number;
  /** Faults that cost no point. */
  warnings: string[];
}

/** Bytes in a record of each point format, before any extra bytes. */
export const BASE_RECORD_LENGTHS: readonly number[] = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

export const findVlr = (
  { vlrs, evlrs }: LasHeader,
  userId: string,
  recordId: number,
): Vlr | undefined =>
  [...vlrs, ...evlrs].find((vlr) => vlr.userId === userId && vlr.recordId === recordId);

const WAVEFORMS_INSIDE = 2;

/** Where the point records must end. */
export const lasPointsEnd = ({ size }: ByteSource, { evlrStart }: LasHeader): number =>
  Math.min(evlrStart || size, size);

/** How many uncompressed records there is room for, unless waveforms take some of it. */
export const roomForPoints = (source: ByteSource, header: LasHeader): number | undefined =>
  header.bytes[6] & WAVEFORMS_INSIDE
    ? undefined
    : Math.floor((lasPointsEnd(source, header) - header.pointsStart) / header.recordLength);
