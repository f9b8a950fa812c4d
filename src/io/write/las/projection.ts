// The record that gives a new LAS file its coordinate system.
import type { CoordinateSystem, LengthUnit } from '../../../types.js';
import { viewOf } from '../../read/source.js';
import { utf8 } from '../bytes.js';
import { recordOf } from './layout.js';

const [WKT_RECORD, GEO_KEYS_RECORD] = [2112, 34735];
const KEY = {
  model: 1024,
  geographic: 2048,
  projected: 3072,
  planUnit: 3076,
  vertical: 4096,
  heightUnit: 4099,
};
const UNIT_CODES: Partial<Record<string, number>> = {
  metre: 9001,
  foot: 9002,
  'US survey foot': 9003,
};

const codeOf = (unit?: LengthUnit): number | undefined => UNIT_CODES[unit?.name ?? ''];

/** WKT where there is some, and otherwise GeoTIFF keys. */
export function projectionRecord(
  crs: CoordinateSystem = {},
): { vlr: Uint8Array<ArrayBuffer>; isWkt: boolean } | undefined {
  const text = utf8(`${crs.wkt}\0`);
  if (crs.wkt && text.length < 2 ** 16)
    return { vlr: recordOf('LASF_Projection', WKT_RECORD, 'WKT', [text]), isWkt: true };
  const { epsg = 0, verticalEpsg, planUnit, heightUnit } = crs;
  const geographic = !planUnit && epsg >= 4000 && epsg < 5000;
  const keys = [
    [KEY.model, geographic ? 2 : 1],
    [geographic ? KEY.geographic : KEY.projected, epsg],
    [KEY.planUnit, codeOf(planUnit)],
    [KEY.vertical, verticalEpsg],
    [KEY.heightUnit, codeOf(heightUnit)],
  ].flatMap(([key = 0, value]) => (value && value < 2 ** 15 ? [key, 0, 1, value] : []));
  if (keys.length <= 4) return undefined;
  const directory = [1, 1, 0, keys.length / 4, ...keys];
  const bytes = new Uint8Array(2 * directory.length);
  directory.forEach((word, k) => viewOf(bytes).setUint16(2 * k, word, true));
  return {
    vlr: recordOf('LASF_Projection', GEO_KEYS_RECORD, 'GeoTIFF keys', [bytes]),
    isWkt: false,
  };
}
