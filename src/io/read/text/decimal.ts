// Decimal numbers straight from bytes, rounded exactly as `Number` rounds them.

const [PLUS, MINUS, ZERO, LOWER_E] = [43, 45, 48, 101];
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
  const negative = bytes[at] === MINUS;
  if (negative || bytes[at] === PLUS) at++;
  const first = at;
  // The first 15 significant digits, which a double holds exactly, and then the rest.
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let markAt = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (high < 1e14) high = high * 10 + digit;
      else {
        low = low * 10 + digit;
        lowDigits++;
      }
    } else if (bytes[at] === mark && markAt < 0) markAt = at;
    else break;
  }
  if (at - first <= (markAt < 0 ? 0 : 1)) return NaN;

  let exponent = markAt < 0 ? 0 : markAt + 1 - at;
  if (at < end) {
    if ((bytes[at++] | 32) !== LOWER_E) return NaN;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    if (at >= end || end - at > 3) return NaN;
    let written = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return NaN;
      written = written * 10 + digit;
    }
    exponent += sign * written;
  }
  if (exponent < -22 || exponent > (lowDigits > 0 ? 0 : 22) || lowDigits > 7) return NaN;
  const size = lowDigits > 0
    ? longQuotient(high, POWERS[lowDigits], low, POWERS[0 - exponent])
    : exponent < 0 ? high / POWERS[-exponent] : high * POWERS[exponent];
  return negative ? -size : size;
}
