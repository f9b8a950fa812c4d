// Merges or deletes faces by hand. A plane that gains or loses points is fitted and outlined again.
import type { FittedPlane } from '../../methods/problem.js';
import { findEdges } from '../../geometry/shared-edges.js';
import { packedChunk } from '../../points/chunk.js';
import { HostSource } from '../../input/host.js';
import { Resident } from '../../input/resident.js';
import { createCpuKernels } from '../../kernels/cpu/cpu.js';
import { addScaled } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/least-variance.js';
import { momentsOf } from '../../math/moments.js';
import { describePlanes } from '../../result/describe.js';
import { ranked, type Labelled } from '../../result/labelled.js';
import type { FitResult, Hyperplane, Points } from '../../types.js';
import { firstFaces } from '../model/faces.js';
import { faceLocator } from './locate.js';

export interface Edited {
  result: FitResult;
  /** Each plane's label before the edit. The merged plane has that of its first face. */
  before: number[];
  /** The merged plane's label, or -1. */
  merged: number;
}

interface Tracked extends FittedPlane {
  before: number;
  changed: boolean;
}

function membersOf(labels: Int32Array, planes: number): Uint32Array[] {
  const counts = new Uint32Array(planes);
  for (let i = 0; i < labels.length; i++) if (labels[i] >= 0) counts[labels[i]]++;
  const members = Array.from(counts, (count) => new Uint32Array(count));
  for (let i = labels.length - 1; i >= 0; i--)
    if (labels[i] >= 0) members[labels[i]][--counts[labels[i]]] = i;
  return members;
}

/** The planes that a chain of links leads to from `seeds`. */
function reached(seeds: number[], links: number[][]): Set<number> {
  const neighbours: number[][] = [];
  for (const [a, b] of links) {
    (neighbours[a] ??= []).push(b);
    (neighbours[b] ??= []).push(a);
  }
  const found = new Set(seeds);
  for (const plane of found) for (const other of neighbours[plane] ?? []) found.add(other);
  return found;
}

async function outlined(
  { positions, dim }: Points,
  labelled: Labelled,
  centre: number[],
  { crs, up }: FitResult,
  pause?: (fraction: number) => Promise<void>,
): Promise<Hyperplane[]> {
  const kernels = createCpuKernels();
  const source = new HostSource(kernels, [packedChunk(positions, dim)]);
  const mapping = { centre, unit: 1, limit: Infinity };
  const points = { kernels, mapping, source, resident: new Resident(source, mapping), pause };
  return (await describePlanes(labelled, points, {}, { crs, up })).hyperplanes;
}

/** `faces` are ids, and at least one. Faces that share no chain of edges with them keep their outlines. */
export async function editFaces(
  points: Points,
  result: FitResult,
  action: 'merge' | 'delete',
  faces: number[],
  pause?: (fraction: number) => Promise<void>,
): Promise<Edited> {
  const { hyperplanes: old, dim } = result;
  const firsts = firstFaces(old),
    taken = new Set(faces),
    faceAt = faceLocator(points, result);
  const touched = old.map((_, j) => {
    for (let id = firsts[j]; id < firsts[j + 1]; id++) if (taken.has(id)) return true;
    return false;
  });
  const target = action === 'merge' ? old.length : -1;
  const labels = result.labels.map((label, i) =>
    label >= 0 && touched[label] && taken.has(faceAt(i)) ? target : label,
  );

  const centre = old[0].centroid;
  const moments = membersOf(labels, old.length + 1).map((members) => {
    const own = momentsOf(points.positions, dim, members);
    return { ...own, mean: addScaled(own.mean, centre, -1) };
  });
  const drafts = moments.map(({ weight, mean, covariance }, j): Tracked => {
    const before = j === target ? touched.indexOf(true) : Math.min(j, old.length - 1);
    const changed = touched[before];
    const normal = changed && weight >= dim ? flattestDirection(covariance) : old[before].normal;
    return { normal, origin: mean, curved: j !== target && old[before].curved, before, changed };
  });
  const labelled = ranked({ planes: drafts, moments, labels }, {});
  const planes = labelled.planes as Tracked[];

  let hyperplanes = planes.map(({ before }) => old[before]);
  if (planes.some(({ changed }) => changed)) {
    const fresh = await outlined(points, labelled, centre, result, pause);
    // Outlines that meet share their very vertices, so all that are joined must come from one tracing.
    const links = [
      ...(result.edges ?? []).map((edge) => edge.planes),
      ...findEdges({ hyperplanes: fresh }).map((edge) => edge.planes.map((j) => planes[j].before)),
    ];
    const redone = reached(
      [...old.keys()].filter((j) => touched[j] || dim === 2),
      links,
    );
    hyperplanes = planes.map(({ before, changed }, j) => {
      const { noise, standardError } = old[before];
      if (changed) return fresh[j];
      return redone.has(before) ? { ...fresh[j], noise, standardError } : old[before];
    });
  }
  return {
    result: {
      ...result,
      hyperplanes,
      labels: labelled.labels,
      ...(dim === 3 && { edges: findEdges({ ...result, hyperplanes }) }),
      ...(hyperplanes.length === 0 && { reason: 'Every plane was deleted' }),
    },
    before: planes.map(({ before }) => before),
    merged: planes.indexOf(drafts[target]),
  };
}
