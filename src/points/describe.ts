/** A caller's value, briefly and without control characters, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value.slice(0, 40).replace(/\p{C}/gu, '?')}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  return 'length' in value
    ? `${kind}(${Number(value.length)})`
    : kind === 'Object'
      ? 'an object'
      : kind;
}

export function isList(value: unknown): value is ArrayLike<number> {
  return (
    typeof value === 'object' &&
    value !== null &&
    typeof (value as ArrayLike<unknown>).length === 'number'
  );
}

export function isWhole(
  value: unknown,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): value is number {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}
