// A coordinate system's name, codes and units from GeoTIFF keys.
import type { CoordinateSystem } from '../../../types.js';
import { withoutControls } from '../faults.js';
import { latin1, viewOf } from '../source.js';
import { unitByCode, unitByName, unitOfSystem } from './units.js';

/** The directory of keys, and the two records that hold their longer values. */
export enum GeoTag {
  Directory = 34735,
  Doubles = 34736,
  Text = 34737,
}

enum Key {
  Model = 1024,
  Citation = 1026,
  Geographic = 2048,
  GeographicCitation = 2049,
  Projected = 3072,
  ProjectedCitation = 3073,
  PlanUnit = 3076,
  PlanUnitSize = 3077,
  Vertical = 4096,
  HeightUnit = 4099,
}

const GEOGRAPHIC_MODEL = 2;
const USER_DEFINED = 32767;

export function systemFromGeoKeys(
  directory: Uint8Array,
  doubles: Uint8Array,
  text: Uint8Array,
): CoordinateSystem {
  const view = viewOf(directory);
  const numbers = new Map<number, number>();
  const words = new Map<number, string>();
  for (let at = 8; at + 8 <= directory.length; at += 8) {
    const [key, tag, length, value] = [0, 2, 4, 6].map((k) => view.getUint16(at + k, true));
    if (tag === 0) numbers.set(key, value);
    else if (tag === GeoTag.Doubles && 8 * value + 8 <= doubles.length)
      numbers.set(key, viewOf(doubles).getFloat64(8 * value, true));
    else if (tag === GeoTag.Text && !words.has(key) && key <= Key.ProjectedCitation)
      words.set(
        key,
        withoutControls(latin1(text.subarray(value, value + length)).split(/[|\0]/)[0]),
      );
  }
  const code = (key: Key): number | undefined => {
    const value = numbers.get(key) ?? 0;
    return value >= 1024 && value < USER_DEFINED ? value : undefined;
  };
  const projected = code(Key.Projected);
  const geographic = !projected && numbers.get(Key.Model) === GEOGRAPHIC_MODEL;
  // GeoTIFF 1.0 numbered ellipsoids and datums from 5001 to 5106 here. Those are no EPSG systems.
  const vertical = code(Key.Vertical);
  const verticalEpsg = vertical && (vertical <= 5000 || vertical > 5106) ? vertical : undefined;
  return {
    name:
      words.get(geographic ? Key.GeographicCitation : Key.ProjectedCitation) ||
      words.get(Key.Citation),
    epsg: geographic ? code(Key.Geographic) : projected,
    verticalEpsg,
    planUnit: geographic
      ? undefined
      : (unitByCode(code(Key.PlanUnit)) ??
        unitByName('unit', numbers.get(Key.PlanUnitSize) ?? 0) ??
        unitOfSystem(projected)),
    heightUnit: unitByCode(code(Key.HeightUnit)) ?? unitOfSystem(verticalEpsg),
  };
}
