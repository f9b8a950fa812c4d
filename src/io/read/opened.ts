import type { BinaryTable } from './binary/records.js';
import type { ReadPoints } from './sink.js';

/** What a reader makes of a header: binary records, or a function that parses the text. */
export type OpenedFile = BinaryTable | (() => Promise<ReadPoints>);
