// The faces and edges that a file of shapes is to hold.
import { listFaces, type FaceRecord } from '../../geometry/faces.js';
import type { Edge, FitResult, Patch } from '../../types.js';

export interface DrawnFace {
  record: FaceRecord;
  /** The outline, and then the holes. */
  rings: number[][][];
  normal: number[];
  name: string;
}

export interface Drawing {
  result: FitResult;
  /** Both are empty in 2D. */
  faces: DrawnFace[];
  edges: Edge[];
}

export const faceName = (plane: number, patch: number): string => `plane_${plane}_patch_${patch}`;

/** An edge is kept where both of its faces are. */
export function drawingOf(result: FitResult, select?: (face: FaceRecord) => boolean): Drawing {
  const records = result.dim === 3 ? listFaces(result) : [];
  const faces = records
    .filter((record) => !select || select(record))
    .map((record) => {
      const { normal, patches } = result.hyperplanes[record.plane];
      const { outline, holes } = (patches as Patch[])[record.patch];
      return {
        record,
        rings: [outline, ...holes],
        normal,
        name: faceName(record.plane, record.patch),
      };
    });
  const names = new Set(faces.map(({ name }) => name));
  const edges = (result.edges ?? []).filter(({ planes, patches }) =>
    planes.every((plane, k) => names.has(faceName(plane, patches[k]))),
  );
  return { result, faces, edges };
}

/** With the first vertex repeated, and the outline anticlockwise from above, as GIS formats want. */
export function closedRings({ rings, normal }: DrawnFace): number[][][] {
  return rings.map((ring) => (normal[2] < 0 ? [...ring, ring[0]].reverse() : [...ring, ring[0]]));
}

/** The same names in every format. */
export function faceFields({ record }: DrawnFace): Record<(typeof FACE_FIELDS)[number], number> {
  return {
    plane: record.plane,
    patch: record.patch,
    count: record.count,
    area: record.area,
    plan_area: record.planArea,
    slope: record.slope,
    dip_direction: record.dipDirection,
    perimeter: record.perimeter,
    height: record.height,
    min_height: record.minHeight,
    max_height: record.maxHeight,
    curved: Number(record.curved),
  };
}

export function edgeFields({
  planes,
  patches,
  length,
  angle,
  kind,
}: Edge): Record<(typeof EDGE_FIELDS)[number], number | string> {
  return {
    plane_a: planes[0],
    patch_a: patches[0],
    plane_b: planes[1],
    patch_b: patches[1],
    length,
    angle,
    kind,
  };
}

export const FACE_FIELDS = [
  'plane',
  'patch',
  'count',
  'area',
  'plan_area',
  'slope',
  'dip_direction',
  'perimeter',
  'height',
  'min_height',
  'max_height',
  'curved',
] as const;
export const EDGE_FIELDS = [
  'plane_a',
  'patch_a',
  'plane_b',
  'patch_b',
  'length',
  'angle',
  'kind',
] as const;
