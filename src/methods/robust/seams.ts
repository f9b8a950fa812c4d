// Joins the planes of regions that were fitted apart, where both gave the same points to a plane and the score agrees.
import { flattestDirection, leastVariance } from '../../math/least-variance.js';
import { pooled, type Moments } from '../../math/moments.js';
import type { FittedPlane } from '../problem.js';
import { SEAM_POINTS, SEAM_SHARE } from './constants.js';
import { contract, Contacts } from './contacts.js';
import { merge } from './merge.js';
import { Support } from './support.js';
import { Surface } from './surface.js';

/** How many points of the regions' margins got plane `guest` there, and plane `host` in their own region. */
export type Overlaps = { guest: number; host: number; count: number }[];

/** Returns the planes that are left, and for each of the given ones its place among them, or -1. */
export function joinAcrossSeams(
  planes: FittedPlane[],
  moments: Moments[],
  overlaps: Overlaps,
  window = Infinity,
): { planes: FittedPlane[]; moments: Moments[]; names: Int32Array } {
  const dim = planes[0]?.normal.length ?? 0;
  const support = new Support(0, dim, 0, []);
  const variances = moments.map(({ covariance }) => leastVariance(covariance, dim));
  planes.forEach(({ normal, noise = 0, thickness = 1 }, j) => {
    const { weight } = moments[j];
    // Where the noise varies over a plane, an unweighted variance overstates its thickness.
    const least = Math.max(noise, Math.sqrt(variances[j] / Math.max(1, thickness)));
    const surface = new Surface(
      normal,
      { ...moments[j], weight: weight / least ** 2 },
      weight,
      least,
    );
    support.adopt(weight > dim ? surface.refit() : surface);
    if (weight === 0) surface.index = -1;
  });
  const met = new Float64Array(planes.length);
  for (const { guest, count } of overlaps) met[guest] += count;
  const contacts = new Contacts(overlaps.length);
  for (const { guest, host, count } of overlaps) {
    if (count >= SEAM_POINTS && count > SEAM_SHARE * met[guest]) contacts.add(guest, host, 0);
  }
  contract(contacts, support.owners());
  merge(support, contacts, window / 2);

  const owners = support.owners();
  const sums = [...moments];
  const facetPoints = new Float64Array(planes.length);
  owners.forEach((owner, j) => {
    if (owner >= 0 && owner !== j) sums[owner] = pooled(sums[owner], moments[j]);
    if (owner >= 0 && planes[j].curved) facetPoints[owner] += moments[j].weight;
  });
  const kept = [...owners.keys()].filter((j) => owners[j] === j && sums[j].weight > dim);
  // In the result's order, which spares a pass over the labels.
  kept.sort((a, b) => sums[b].weight - sums[a].weight);
  const places = new Int32Array(planes.length).fill(-1);
  kept.forEach((j, place) => (places[j] = place));
  return {
    planes: kept.map((j) => ({
      ...planes[j],
      normal: flattestDirection(sums[j].covariance, planes[j].normal),
      origin: sums[j].mean,
      curved: facetPoints[j] > sums[j].weight / 2,
    })),
    moments: kept.map((j) => sums[j]),
    names: owners.map((owner) => (owner < 0 ? -1 : places[owner])),
  };
}
