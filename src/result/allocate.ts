import { HyperplanesError } from '../errors.js';

/** A typed array as long as the input or longer, or an error that says what did not fit. */
export function allocate<T>(Type: new (length: number) => T, length: number, purpose: string): T {
  try {
    return new Type(length);
  } catch (cause) {
    throw new HyperplanesError(
      'out-of-memory',
      `There is no memory for ${purpose} (${length} numbers)`,
      { cause },
    );
  }
}
