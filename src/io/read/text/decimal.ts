// Decimal numbers straight from bytes, rounded exactly as `Number` rounds them.

enum Byte {
  Plus = 43,
  Minus = 45,
  Zero = 48,
  E = 101,
}

/** Every power of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `product = a * b`, exactly (Dekker's product). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** `(high * shift + low) / divisor` in twice a double's precision, or NaN where even that cannot settle the rounding. */
function longQuotient(high: number, shift: number, low: number, divisor: number): number {
  const head = high * shift;
  const tail = productError(high, shift, head) + low;
  const quotient = head / divisor;
  const product = quotient * divisor;
  const correction = (head - product - productError(quotient, divisor, product) + tail) / divisor;
  const value = quotient + correction * (1 + 1e-14);
  return value === quotient + correction * (1 - 1e-14) ? value : NaN;
}

/** The plain number in `bytes[at..end)`, whose decimal mark is the byte `mark`. NaN means: ask the slow parser. */
export function parseDecimal(bytes: Uint8Array, at: number, end: number, mark: number): number {
  const negative = bytes[at] === Byte.Minus;
  if (negative || bytes[at] === Byte.Plus) at++;
  const first = at;
  // Integer arithmetic is the quickest, so the significant digits gather in groups: 9, then 6, then the rest.
  let lead = 0;
  let middle = 0;
  let low = 0;
  let laterDigits = 0;
  let markAt = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - Byte.Zero;
    if (digit >= 0 && digit <= 9) {
      if (lead < 100_000_000) lead = (lead * 10 + digit) | 0;
      else if (laterDigits++ < 6) middle = (middle * 10 + digit) | 0;
      else low = (low * 10 + digit) | 0;
    } else if (bytes[at] === mark && markAt < 0) markAt = at;
    else break;
  }
  if (at - first <= (markAt < 0 ? 0 : 1)) return NaN;

  let exponent = markAt < 0 ? 0 : markAt + 1 - at;
  if (at < end) {
    if ((bytes[at++] | 32) !== Byte.E) return NaN;
    const sign = bytes[at] === Byte.Minus ? -1 : 1;
    if (sign < 0 || bytes[at] === Byte.Plus) at++;
    if (at >= end || end - at > 3) return NaN;
    let written = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - Byte.Zero;
      if (digit < 0 || digit > 9) return NaN;
      written = written * 10 + digit;
    }
    exponent += sign * written;
  }
  // A double holds the first 15 digits exactly.
  const lowDigits = Math.max(0, laterDigits - 6);
  const high = lead * POWERS[laterDigits - lowDigits] + middle;
  if (exponent < -22 || exponent > (lowDigits > 0 ? 0 : 22) || lowDigits > 7) return NaN;
  const size =
    lowDigits > 0
      ? longQuotient(high, POWERS[lowDigits], low, POWERS[0 - exponent])
      : exponent < 0
        ? high / POWERS[-exponent]
        : high * POWERS[exponent];
  return negative ? -size : size;
}
