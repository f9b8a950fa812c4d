// Lidar frames with no header: records of f32 that start with x, y and z. KITTI's have 4 values, and nuScenes' 5.
import { XYZ } from './binary/computed.js';
import { packFields } from './binary/fields.js';
import { type BinaryTable, fixedRecords } from './binary/records.js';
import { endsInside, unsupported } from './faults.js';
import type { Reading } from './reading.js';
import { viewOf } from './source.js';

/** The commonest first. */
const WIDTHS = [4, 5, 3, 6, 7, 8];
const SAMPLE_BYTES = 1 << 18;
/** Roughnesses within this ratio cannot be told apart. */
const ALIKE = 1.04;

/** Other bytes, read as f32, are mostly absurdly large or small. */
const isPlausible = (value: number): boolean =>
  !value || (Math.abs(value) > 1e-20 && Math.abs(value) < 1e12);

/** How much values differ from those `lag` further on: least where both are of one column. The root tames large columns. */
function roughness(values: number[], lag: number): number {
  let [sum, count] = [0, 0];
  for (let at = lag; at < values.length; at++) {
    const step = Math.sqrt(Math.abs(values[at] - values[at - lag]));
    if (!Number.isFinite(step)) continue;
    sum += step;
    count++;
  }
  return count ? sum / count : Infinity;
}

export async function openBin(reading: Reading): Promise<BinaryTable> {
  const { source } = reading;
  const view = viewOf(await source.read(0, SAMPLE_BYTES));
  const values = Array.from({ length: view.byteLength >> 2 }, (_, k) =>
    view.getFloat32(4 * k, true),
  );
  if (values.filter(isPlausible).length < 0.99 * values.length)
    throw unsupported(
      source,
      'a .bin file that is not records of 32-bit floats',
      'Export it as LAS, PLY or .npy from the program that wrote it.',
    );

  const scores = WIDTHS.map((width) => roughness(values, width));
  const best = WIDTHS.filter((_, k) => scores[k] <= ALIKE * Math.min(...scores));
  // Twice the true width does as well as the true one.
  const likely = best.filter((width) => !best.includes(width / 2));
  const [width, ...rivals] = likely.filter((width) => source.size % (4 * width) === 0);
  if (!width) throw endsInside(source, `a point of ${likely[0]} values`);
  const guess = `Took the file as records of ${width} 32-bit floats that start with x, y and z`;
  if (rivals.length === 0) reading.notes.push(`${guess}.`);
  else
    reading.warnings.push(
      `${guess}, but records of ${rivals.join(' or ')} fit as well. If so, save it as .npy or PLY.`,
    );

  const names = Array.from({ length: width }, (_, k) => XYZ[k] ?? (k === 3 ? 'intensity' : ''));
  const { fields, recordLength } = packFields(names.map((name) => ({ name, type: 'f4' })));
  const count = source.size / recordLength;
  const blocks = (): AsyncIterable<Uint8Array> => fixedRecords(source, 0, recordLength, count);
  return { fields, recordLength, littleEndian: true, count, blocks };
}
