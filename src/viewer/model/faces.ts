// What the viewer lists, selects and edits: a patch in 3D, a segment in 2D, or else a whole hyperplane.
import { edgeEnds } from '../../geometry/edge-ends.js';
import { listFaces, type FaceRecord } from '../../geometry/faces.js';
import type { FitResult, Hyperplane, Patch, Segment } from '../../types.js';

export interface Face {
  /** Its place among all the result's faces. */
  id: number;
  plane: number;
  /** Its place among the plane's patches or segments. */
  part: number;
  /** The plane's label, and then the part's if there are several. */
  name: string;
  count: number;
  /** The area, or in 2D the length. */
  size?: number;
  slope?: number;
  /** The dip direction. A level face has none. */
  bearing?: number;
  /** 2D: degrees anticlockwise from +x. */
  angle?: number;
  curved: boolean;
  record?: FaceRecord;
}

/** In place of a face's id: a point on no plane, and one that no fit has looked at. */
export const [CLUTTER, UNFITTED] = [-1, -2];

/** In degrees. */
const LEVEL = 0.5;

export const partsOf = (plane: Hyperplane): (Patch | Segment)[] =>
  plane.patches ?? plane.segments ?? [];

/** The id of each plane's first face, and last the number of faces. A plane with no parts counts as one. */
export function firstFaces(planes: readonly Hyperplane[]): number[] {
  const firsts = [0];
  planes.forEach((plane, j) => firsts.push(firsts[j] + Math.max(1, partsOf(plane).length)));
  return firsts;
}

export function facesOf(result: FitResult): Face[] {
  const records = result.dim === 3 ? listFaces(result) : [];
  const faces: Face[] = [];
  let recorded = 0;
  result.hyperplanes.forEach((hyperplane, plane) => {
    const { normal, slope, dipDirection, segments, patches, curved = false } = hyperplane;
    const parts = partsOf(hyperplane);
    for (let part = 0; part < Math.max(1, parts.length); part++) {
      const record = patches?.length ? records[recorded++] : undefined;
      faces.push({
        id: faces.length,
        plane,
        part,
        name: parts.length > 1 ? `${plane}.${part}` : String(plane),
        count: parts.length > 1 ? parts[part].count : hyperplane.count,
        size: record?.area ?? segments?.[part]?.length,
        slope,
        bearing: (slope ?? 0) < LEVEL ? undefined : dipDirection,
        angle: segments && ((Math.atan2(normal[0], -normal[1]) * 180) / Math.PI + 180) % 180,
        curved,
        record,
      });
    }
  });
  return faces;
}

/** Two vertices for each side of a face. */
export function sideEnds({ hyperplanes }: FitResult, { plane, part }: Face): number[][] {
  const { patches, segments } = hyperplanes[plane];
  return edgeEnds({
    ...hyperplanes[plane],
    patches: patches?.slice(part, part + 1),
    segments: segments?.slice(part, part + 1),
  });
}

export const totalSize = (faces: readonly Face[]): number =>
  faces.reduce((sum, { size = 0 }) => sum + size, 0);
