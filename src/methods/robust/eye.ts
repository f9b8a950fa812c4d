// A sensor's rays lie in sheets: the cones of a spinning lidar, or the rows and columns of a camera. Where ranges scatter, as in
// foliage, a sheet is flatter than any surface. But sheets lie over each other, and all meet in the sensor's eye.
import {
  addScaled,
  dot,
  norm,
  normalized,
  quadraticForm,
  type Vector,
} from '../../manifold/vector.js';
import { extents, leastVariance } from '../../math/least-variance.js';
import { quantile } from '../../math/order-statistic.js';
import {
  EYE_SHARE,
  EYE_SPREAD,
  EYE_WITNESSES,
  FEWEST_PURE,
  MEETING_GAP,
  OPPOSITE_COSINE,
  SHEET_DENSITY,
  SHEET_HEIGHT,
  SHEET_QUANTILE,
  SHEET_RANGE,
  SHEET_SHARE,
} from './constants.js';
import type { Proposal } from './propose.js';
import {
  findStacks,
  largestMeeting,
  nearestPoint,
  planesOf,
  rayTo,
  scatterOf,
  someOf,
} from './stacks.js';

export interface Eye {
  position: Float64Array;
  /** The angle between neighbouring sheets. */
  pitch: number;
  /** The most that a plane of one sheet has, and the greatest range. */
  density: number;
  reach: number;
  /** The scatter of the sheets' normals. */
  across: Float64Array;
}

/** A plane's points, over the angle by which they spread as seen from `position`. */
function densityOf(plane: Proposal, position: Vector): number {
  const [{ count, covariance: c }, ray] = [plane, rayTo(plane, position)];
  return (count * norm(ray)) / Math.sqrt(c[0] + c[4] + c[8] - quadraticForm(c, normalized(ray)));
}

/** Whether a plane is too narrow for two sheets to cross it. */
export function liesInSheet(eye: Eye, plane: Proposal): boolean {
  const { position, pitch, density, reach, across } = eye;
  const { normal, covariance } = plane;
  const ray = rayTo(plane, position);
  // Another sensor's.
  if (norm(ray) > reach || densityOf(plane, position) > density) return false;
  const aside = addScaled(normal, ray, -dot(normal, ray) / dot(ray, ray));
  // A wall that runs away from a lidar is as narrow, but every sheet crosses it.
  const least = SHEET_HEIGHT * pitch * quadraticForm(across, normal) * norm(ray) * norm(aside);
  return quadraticForm(covariance, aside) < least ** 2;
}

/** Planes that meet in a line may be real, as the fins of a motor are. */
function meetInPoint({ across }: Eye): boolean {
  const least = leastVariance(across, 3);
  return Math.sqrt(least) > EYE_SPREAD * extents(across, 3, least).breadth;
}

/** Any three planes meet in a point, as the ground and two ramps do. */
function areMany({ pitch }: Eye, planes: Proposal[], rays: number[][]): boolean {
  return planes.every(
    ({ normal }) =>
      rays.filter((ray) => Math.abs(dot(normal, ray)) < MEETING_GAP * pitch).length <
      SHEET_SHARE * rays.length,
  );
}

/** A lidar's sheets are cones, bar a level one, and a camera's lie ahead of it. So few of them go flat round the eye, as a plane can. */
function goRound({ pitch }: Eye, planes: Proposal[], rays: number[][]): boolean {
  const parallel = Math.cos(MEETING_GAP * pitch);
  const round = planes.filter(({ normal }, j) =>
    planes.some((other, k) => {
      const cosine = dot(rays[j], rays[k]);
      const isParallel = Math.abs(dot(normal, other.normal)) > parallel;
      return isParallel && cosine < 0 && cosine > OPPOSITE_COSINE;
    }),
  );
  return round.length > SHEET_SHARE * planes.length;
}

/** `proposals` are those of a search in 3D. */
export function findEye(proposals: Proposal[]): Eye | undefined {
  const all = findStacks(proposals);
  const stacks = all.length < FEWEST_PURE ? all : largestMeeting(all);
  if (stacks.length < Math.max(FEWEST_PURE, EYE_SHARE * all.length)) return undefined;
  const sheets = planesOf(stacks);
  const position = nearestPoint(sheets);
  const angles = stacks.map(({ planes, gap }) => gap / norm(rayTo(planes[0], position)));
  const densities = sheets.map((plane) => densityOf(plane, position));
  const ranges = sheets.map((plane) => norm(rayTo(plane, position)));
  const eye = {
    position,
    pitch: quantile(angles, SHEET_QUANTILE),
    density: SHEET_DENSITY * quantile(densities, 1 - SHEET_QUANTILE),
    reach: SHEET_RANGE * quantile(ranges, 1 - SHEET_QUANTILE),
    across: scatterOf(sheets),
  };
  const some = planesOf(someOf(stacks));
  const rays = some.map((plane) => normalized(rayTo(plane, position)));
  if (!meetInPoint(eye) || !areMany(eye, some, rays) || goRound(eye, some, rays)) return undefined;
  // Of many planes through one point, a few lie over each other by chance. Sheets nearly all do.
  const dropped = proposals.filter((plane) => liesInSheet(eye, plane)).length;
  return stacks.length > EYE_WITNESSES * dropped ? eye : undefined;
}
