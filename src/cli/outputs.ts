// The -o flag, which `fit` and `generate` share.
import type { BigIntStats } from 'node:fs';
import { refuseOption } from '../input/check-options.js';
import { writeAtomically } from '../io/node/atomic.js';
import { checkDestination, sameFile, type Destination } from '../io/node/destination.js';
import type { ByteChunks } from '../io/write/bytes.js';
import { formatOf, FORMATS, isFormat, type OutputFormat } from '../io/write/formats.js';
import { endSignal } from './exit.js';
import { clearProgress } from './terminal.js';

export interface Output {
  format: OutputFormat;
  /** Standard output where there is none. */
  destination?: Destination;
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Makes sure, before any long work, that every `FILE` or `FORMAT:FILE` can be written. A bare `-` has the format `piped`. */
export function checkOutputs(
  specs: string[],
  piped: OutputFormat,
  inputs: (BigIntStats | undefined)[] = [],
): Output[] {
  const outputs: Output[] = [];
  for (const spec of specs) {
    const prefix = /^([a-z-]+):./.exec(spec)?.[1];
    const name = isFormat(prefix) ? spec.slice(prefix.length + 1) : spec;
    const format = isFormat(prefix) ? prefix : name === '-' ? piped : formatOf(name);
    const destination = name === '-' ? undefined : checkDestination(name, inputs);
    if (
      outputs.some(
        (other) =>
          other.destination?.path === destination?.path ||
          sameFile(other.destination?.existing, destination?.existing),
      )
    ) {
      refuseOption(`Two outputs go to ${destination ? name : 'standard output'}.`);
    }
    if (!destination && process.stdout.isTTY && FORMATS[format].binary) {
      refuseOption(
        `${format.toUpperCase()} is binary. Send it to a file or a pipe, not to the terminal.`,
      );
    }
    outputs.push({ format, destination });
  }
  return outputs;
}

/** For one who may expect a table in faces.csv or edges.csv, as in planes.csv. */
export function tableHint({ format, destination }: Output): string[] {
  const name = destination?.name ?? '';
  const table = /(?:^|[^a-z])(faces|edges)\.csv$/.exec(name.toLowerCase())?.[1];
  return format === 'csv' && table
    ? [`${name} gets the labelled points. For the table of ${table}, use -o ${table}:${name}`]
    : [];
}

export async function writeOutput({ destination }: Output, chunks: ByteChunks): Promise<void> {
  if (destination) return writeAtomically(destination, chunks, endSignal());
  for await (const chunk of chunks) if (!(await print(chunk))) return;
}

/** Writes to standard output. False once nothing reads it any more. */
export function print(content: string | Uint8Array): Promise<boolean> {
  clearProgress();
  // Writes to a file or a terminal are synchronous, and would keep a signal's handler waiting.
  return new Promise((resolve) =>
    process.stdout.write(content, (error) => setImmediate(resolve, !error)),
  );
}
