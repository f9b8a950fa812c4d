// For code that runs both as JavaScript and compiled to WebAssembly: see docs/compiler.md.

/** A whole number that fits in 32 bits. Compiled code knows of most by itself, but not of those that it is given. */
export type Int = number;

/** The points' dimension. Code is compiled for 3D alone, so there it is a constant. Any other runs as JavaScript. */
export type Dim = number;

/** A typed array that compiled code lends in place of a copy. It must not be used after the next call in its arena. */
export type Borrowed<Numbers> = Numbers;

/** The method by which an object of compiled code gives its arena back. */
export const FREE = Symbol('free');

/** Ends the use of an object that a compiled function made, and of all that were made with it. */
export function free(object: object): void {
  (object as { [FREE]?(): void })[FREE]?.();
}
