// Parsers of flags' values. Ranges are the library's to check.
import { InvalidArgumentError } from 'commander';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function number(text: string): number {
  if (!DECIMAL.test(text.trim()))
    throw new InvalidArgumentError('It must be a number, such as 0.05.');
  return Number(text);
}

export function numbers(text: string): number[] {
  const parts = text.split(',');
  if (!parts.every((part) => DECIMAL.test(part.trim())))
    throw new InvalidArgumentError('It must be numbers with commas between them.');
  return parts.map(Number);
}

export function point(text: string): number[] {
  const values = numbers(text);
  if (values.length !== 3 || !values.every(Number.isFinite))
    throw new InvalidArgumentError('It must be 3 numbers, such as 0,0,0.');
  return values;
}

/** Also takes 1e6, 500k and 2.5M. */
export function wholeNumber(text: string): number {
  const digits = text.replace(/k$/i, 'e3').replace(/M$/, 'e6');
  if (!DECIMAL.test(digits) || !Number.isSafeInteger(Number(digits)))
    throw new InvalidArgumentError('It must be a whole number.');
  return Number(digits);
}

export function box(text: string): { min: number[]; max: number[] } {
  const values = numbers(text);
  if (values.length % 2)
    throw new InvalidArgumentError(
      'It must be the least corner and then the greatest, such as 0,0,0,10,10,3.',
    );
  return { min: values.slice(0, values.length / 2), max: values.slice(values.length / 2) };
}
