// The places in an arena's memory that both compiler/prelude/heap.ts and arena.ts use.

/** An array's header, in bytes. The compiler cannot import TypeScript, so compiler/values.mjs repeats those that it needs. */
export const [LENGTH_AT, DATA_AT, ROOM_AT, HEADER] = [4, 8, 12, 16];
/** Set where memory runs out. */
export const EXHAUSTED_AT = 508;
