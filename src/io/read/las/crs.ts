import type { CoordinateSystem } from '../../../types.js';
import { GeoTag, systemFromGeoKeys } from '../crs/geo-keys.js';
import { stated } from '../crs/stated.js';
import { systemFromWkt } from '../crs/wkt.js';
import type { ByteSource } from '../source.js';
import { findVlr, type LasHeader } from './layout.js';

const WKT_RECORD = 2112;
/** The bit of the global encoding that says that the WKT rules. */
const USES_WKT = 16;
const LONGEST_RECORD = 1 << 16;

/** From the record that the header names. The other kind fills its gaps, unless it tells of another system. */
export async function readLasCrs(
  source: ByteSource,
  header: LasHeader,
): Promise<CoordinateSystem | undefined> {
  const [text, directory, doubles, names] = await Promise.all(
    [WKT_RECORD, GeoTag.Directory, GeoTag.Doubles, GeoTag.Text].map((id) => {
      const vlr = findVlr(header, 'LASF_Projection', id) ?? findVlr(header, 'liblas', id);
      return vlr
        ? source.read(vlr.dataStart, Math.min(vlr.dataLength, LONGEST_RECORD))
        : new Uint8Array(0);
    }),
  );
  const [fromWkt, fromKeys] = [
    systemFromWkt(new TextDecoder().decode(text).split('\0')[0].trim()),
    systemFromGeoKeys(directory, doubles, names),
  ].map((system) => stated(system) ?? {});
  const [main, other] = header.bytes[6] & USES_WKT ? [fromWkt, fromKeys] : [fromKeys, fromWkt];
  const disagree = main.epsg && other.epsg && main.epsg !== other.epsg;
  return stated(disagree ? main : { ...other, ...main, name: fromWkt.name ?? fromKeys.name });
}
