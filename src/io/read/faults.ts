// The readers' errors. Each names the file, the place, the cause and a remedy.
import { HyperplanesError } from '../../errors.js';

type Unit = 'line' | 'byte';

interface Named {
  name: string;
}

const COPY_AGAIN = 'Copy or export the file again.';
export const CORRECT_ROW = 'Correct it, or start the line with # to leave it out.';

/** Text from a file must not steer a terminal. */
export const withoutControls = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '\ufffd');

export const quote = (text: string): string =>
  `"${withoutControls(text.length > 40 ? `${text.slice(0, 40)}…` : text)}"`;

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export function faultAt(
  { name }: Named,
  unit: Unit,
  place: number,
  cause: string,
  remedy = COPY_AGAIN,
): HyperplanesError {
  return new HyperplanesError('invalid-file', `${name}, ${unit} ${place}: ${cause}. ${remedy}`);
}

export function unsupported({ name }: Named, what: string, remedy: string): HyperplanesError {
  return new HyperplanesError('unsupported-format', `${name}: ${what} is not read. ${remedy}`);
}

export function cutShort(
  source: Named,
  unit: Unit,
  place: number,
  promised: number,
  held: number,
  noun = 'point',
): HyperplanesError {
  return faultAt(
    source,
    unit,
    place,
    `the file is cut short: its header promises ${plural(promised, noun)} and it holds ${held}`,
  );
}

export function endsInside(source: Named & { size: number }, part: string): HyperplanesError {
  return faultAt(source, 'byte', source.size, `the file is cut short: it ends inside ${part}`);
}

export function noMemory({ name }: Named, count: number, cause: unknown): HyperplanesError {
  const remedy =
    'Split or thin the file, or stream it, as the hyperplanes command does binary files.';
  return new HyperplanesError(
    'out-of-memory',
    `${name}: no memory for ${count} points. ${remedy}`,
    { cause },
  );
}
