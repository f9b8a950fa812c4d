/** What kind of fault an error reports. A program can branch on it; messages are for people. */
export type ErrorCode =
  /** The points have a wrong shape, type or dimension. */
  | 'invalid-points'
  /** An option is unknown, out of range, or at odds with another. */
  | 'invalid-option'
  /** A file is cut short, malformed or ambiguous. */
  | 'invalid-file'
  /** A file is of a format that is not read or written. */
  | 'unsupported-format'
  /** A file cannot be opened, read or written. */
  | 'file-access'
  /** WebGPU was asked for and there is no adapter. */
  | 'no-adapter'
  | 'device-lost'
  /** The device or the host refused an allocation. */
  | 'out-of-memory'
  /** WebGPU reported a validation or internal error. */
  | 'gpu-error'
  /** A worker could not start, or crashed. */
  | 'worker-failed'
  /** The fitter was used after `dispose()`. */
  | 'disposed';

/** Every error that the library raises on purpose. An abort rejects with the signal's own reason. */
export class HyperplanesError extends Error {
  override readonly name = 'HyperplanesError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
