import { upVector, type Setting } from '../geometry/orientation.js';
import type { CoordinateSystem, LengthUnit } from '../types.js';
import type { Attempt } from './attempt.js';

const text = (value: unknown): string | false => typeof value === 'string' && value;
const code = (value: unknown): number | false =>
  Number.isSafeInteger(value) && (value as number) > 0 && (value as number);
const unit = ({ name, metres }: Partial<LengthUnit> = {}): LengthUnit | false =>
  typeof name === 'string' &&
  Number.isFinite(metres) &&
  (metres as number) > 0 && { name, metres: metres as number };

/** A copy of the parts that are what they should be. Points may carry a `crs` that is meant for some other library. */
function usable(crs?: CoordinateSystem): CoordinateSystem | undefined {
  if (!crs) return undefined;
  const parts = Object.entries({
    name: text(crs.name),
    epsg: code(crs.epsg),
    verticalEpsg: code(crs.verticalEpsg),
    wkt: text(crs.wkt),
    planUnit: unit(crs.planUnit ?? {}),
    heightUnit: unit(crs.heightUnit ?? {}),
  }).filter(([, value]) => value);
  return parts.length ? Object.fromEntries(parts) : undefined;
}

/** The fields of a result that say how its coordinates stand in the world. Those that are not known are absent. */
export function settingOf({ input, options: { up } }: Attempt): Setting {
  const crs = usable(input.crs);
  return { ...(up && { up: upVector(up) }), ...(crs && { crs }) };
}
