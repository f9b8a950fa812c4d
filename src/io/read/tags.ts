// Excludes points by their class, their return and LAS's withheld flag.
import { plural } from './faults.js';
import type { Reading } from './reading.js';
import type { ReadPoints } from './sink.js';

/** Gives the points with `excluded`, where any is, and without the tags that only served to find it. */
export function applyTags(reading: Reading, tagged: ReadPoints): ReadPoints {
  const { returnCount, withheld, ...points } = tagged;
  const { classification, returnNumber } = points;
  const { classes, returns, keepWithheld } = reading.options;
  const anyWithheld = !keepWithheld && withheld?.includes(1);
  if (!anyWithheld && !classes && !returns) return points;

  const excluded =
    (anyWithheld && withheld) || new Uint8Array(points.positions.length / points.dim);
  if (anyWithheld)
    reading.noteOnce(
      `Points that the file marks as withheld get no plane. To fit them too, use ${reading.nameOf('keepWithheld')}.`,
    );
  const tableOf = (wanted: readonly unknown[]): Uint8Array =>
    Uint8Array.from({ length: 256 }, (_, value) => Number(wanted.includes(value)));
  if (classes && classification) {
    const wanted = tableOf(classes);
    for (let i = 0; i < excluded.length; i++) if (!wanted[classification[i]]) excluded[i] = 1;
  }
  if (returns && returnNumber) {
    // Files from scanners with one return often leave both numbers at 0.
    const wanted = tableOf(returns.includes('first') ? [0, 1, ...returns] : returns);
    const last = returns.includes('last') ? returnCount : undefined;
    for (let i = 0; i < excluded.length; i++)
      if (!wanted[returnNumber[i]] && !(last && returnNumber[i] >= last[i])) excluded[i] = 1;
  }
  return { ...points, excluded };
}

export function reportExcluded(reading: Reading, { excluded, classification }: ReadPoints): void {
  if (!excluded?.length) return;
  let kept = excluded.length;
  for (let i = 0; i < excluded.length; i++) kept -= excluded[i];
  if (kept > 0) {
    reading.notes.push(
      `Chose ${kept} of ${plural(excluded.length, 'point')}. The rest get no plane.`,
    );
    return;
  }
  const present = [...new Set(classification)].sort((a, b) => a - b).join(', ');
  reading.warnings.push(
    `Every point is left out.${present && ` The classes here are ${present}.`}`,
  );
}
