// How the process ends: exit codes, signals and closed pipes.
import { CommanderError } from 'commander';
import { HyperplanesError, type ErrorCode } from '../errors.js';
import { accessError } from '../io/node/destination.js';
import { clearProgress, tell } from './terminal.js';

const BUG = 1;
const USAGE = 2;

const EXIT_CODES: Record<ErrorCode, number> = {
  'worker-failed': BUG,
  disposed: BUG,
  'invalid-option': USAGE,
  'invalid-file': 3,
  'invalid-points': 3,
  'unsupported-format': 3,
  'file-access': 4,
  'no-adapter': 5,
  'device-lost': 5,
  'gpu-error': 5,
  'out-of-memory': 6,
};

export const EXIT_HELP = `Exit codes:
  0  success, also where no plane is found
  1  a bug in hyperplanes
  2  a wrong command or option
  3  a file that is damaged, ambiguous or of an unsupported format
  4  a file that cannot be opened or written
  5  no WebGPU adapter, or a fault of the device
  6  out of memory`;

/** Prints an error and gives its exit code. Only a bug shows a stack trace. */
export function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : USAGE;
  if (error instanceof HyperplanesError) {
    tell(`error: ${error.message}`);
    return EXIT_CODES[error.code];
  }
  if (
    error instanceof RangeError &&
    /allocation failed|Invalid (typed )?array (buffer )?length/i.test(error.message)
  ) {
    tell(
      'error: There is not enough memory for these points. LAS and LAZ files of any size are streamed.',
    );
    return EXIT_CODES['out-of-memory'];
  }
  tell(
    `error: This is a bug in hyperplanes.\n${error instanceof Error ? error.stack : String(error)}`,
  );
  return BUG;
}

let ending: AbortController | undefined;

/**
 * A signal that aborts just before the process ends, for whatever must be tidied at once. Call it only when there is
 * something to tidy: from then on Ctrl-C waits for the event loop, which a CPU kernel can hold for seconds.
 */
export function endSignal(): AbortSignal {
  if (ending) return ending.signal;
  const controller = (ending = new AbortController());
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => {
      controller.abort();
      clearProgress();
      // Dying of the signal, and not exiting with 130, is what makes a shell stop its loop.
      process.kill(process.pid, name);
    });
  }
  process.once('exit', () => controller.abort());
  return controller.signal;
}

export function watchOutputStreams(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // With EPIPE, a reader such as `head` has what it wanted.
    if (error.code !== 'EPIPE')
      process.exitCode = report(accessError(error, 'write', 'standard output'));
  });
  process.stderr.on('error', () => {});
}
