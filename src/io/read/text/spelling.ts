// Numbers as people and spreadsheets spell them. This is the slow path, for the cells that are not plain.

export interface NumberStyle {
  mark: '.' | ',';
  /** The mark is known, so the other sign between groups of three digits must be a thousands separator. */
  certain: boolean;
}

export const SPREADSHEET_ERROR = /^#(n\/a|nv|div\/0!|value!|ref!|num!|name\?|null!)/i;
const MISSING = /^(|[-+]?nan(\(\w*\))?|n\/?a|<na>|null|none|-+|\?|[-+]?1\.#(qnan|snan|ind)0*)$/i;
const INFINITE = /^[-+]?(inf(inity)?|∞|1\.#inf0*)$/i;

const patternFor = (mark: string, other: string): RegExp =>
  new RegExp(
    `^([-+]?)(\\d*|[1-9]\\d{0,2}([${other}'’ ])\\d{3}(?:\\3\\d{3})*)(?:[${mark}](\\d*))?(?:[ed]([-+]?\\d+))?$`,
    'i',
  );
const PATTERNS = { '.': patternFor('.', ','), ',': patternFor(',', '.') };

/** NaN for a missing value, and undefined for text that is no number. */
export function parseSpelled(cell: string, { mark, certain }: NumberStyle): number | undefined {
  // NFKC turns full-width digits and no-break spaces into plain ones, but would also turn 10² into 102.
  const text = cell
    .replace(/[\u00a0\u2009\u202f\uff01-\uff5e]/g, (sign) => sign.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .trim();
  const [, sign, whole = '', separator, fraction, exponent = '0'] = PATTERNS[mark].exec(text) ?? [];
  if (whole || fraction) {
    // "1,234" may be a fraction, and "1 234" two numbers.
    const doubtful =
      fraction === undefined &&
      (separator === ' ' ? cell.includes(' ') : !certain && /^\d+[.,]\d+$/.test(whole));
    return doubtful
      ? undefined
      : Number(`${sign}${whole.replace(/\D/g, '')}.${fraction ?? ''}e${exponent}`);
  }
  if (MISSING.test(text) || SPREADSHEET_ERROR.test(text)) return NaN;
  if (INFINITE.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}
