// A coordinate system's name, codes and units from well-known text: versions 1 and 2, and Esri's dialect.
import type { CoordinateSystem, LengthUnit } from '../../../types.js';
import { withoutControls } from '../faults.js';
import { unitByName } from './units.js';

interface WktNode {
  keyword: string;
  values: string[];
  children: WktNode[];
}

/** Every node, parents first. Text that is cut short gives the nodes so far. */
function parse(text: string): WktNode[] {
  const nodes: WktNode[] = [];
  const open: WktNode[] = [];
  for (const [token, quoted, keyword] of text.matchAll(
    /"((?:[^"]|"")*)"|(\w{1,40})\s*[[(]|[\])]|[-+.\w]+/g,
  )) {
    if (keyword) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      open.at(-1)?.children.push(node);
      open.push(node);
      nodes.push(node);
    } else if (token === ']' || token === ')') open.pop();
    else open.at(-1)?.values.push(withoutControls(quoted?.replaceAll('""', '"') ?? token));
  }
  return nodes;
}

const find = (nodes: WktNode[] | undefined, keyword: RegExp): WktNode | undefined =>
  nodes?.find((node) => keyword.test(node.keyword));

function epsgOf(system?: WktNode): number | undefined {
  const [authority, code] = find(system?.children, /^(AUTHORITY|ID)$/)?.values ?? [];
  return /^epsg$/i.test(authority) && /^[1-9]\d*$/.test(code) ? Number(code) : undefined;
}

/** Version 2 may give each axis a unit of its own. */
function unitOf(system: WktNode | undefined, axis: number): LengthUnit | undefined {
  const axes = system?.children.filter(({ keyword }) => keyword === 'AXIS');
  const unit =
    find(axes?.[axis]?.children, /^(LENGTH)?UNIT$/) ??
    (axis === 0 ? find(system?.children, /^(LENGTH)?UNIT$/) : undefined);
  return unit && unitByName(unit.values[0] ?? '', Number(unit.values[1]));
}

export function systemFromWkt(wkt: string): CoordinateSystem | undefined {
  const nodes = parse(wkt);
  const flat = find(nodes, /^(PROJCS|PROJ(ECTED)?CRS|LOCAL_CS|ENG(INEERING)?CRS|GEOCCS)$/);
  const plan = flat ?? find(nodes, /^(GEOGCS|GEO(G|GRAPHIC|D|DETIC)CRS)$/);
  const vertical = find(nodes, /^(VERT_?CS|VERT(ICAL)?CRS)$/);
  if (!plan && !vertical) return undefined;
  return {
    name: (find(nodes, /^(COMPD_CS|COMPOUNDCRS)$/) ?? plan ?? vertical)?.values[0],
    epsg: epsgOf(plan),
    verticalEpsg: epsgOf(vertical),
    wkt,
    planUnit: unitOf(flat, 0),
    heightUnit: unitOf(vertical, 0) ?? unitOf(plan, 2),
  };
}
