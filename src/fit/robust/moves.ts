// The ways of changing which planes a mixture has. Each says how many it added or dropped.
import { meanSquare } from '../../math/moments.js';
import { isThick, usualOf, type Component } from './component.js';
import { NEAR, runsAlong, separation } from './coplanar.js';
import { SMALL_SAMPLE, type MixtureFit } from './mixture-fit.js';
import { isBlur, merged } from './model-order.js';
import { fans } from './scan-pattern.js';
import { search, type Effort, type SearchContext } from './search.js';
import { select } from './select.js';
import { bestSplit } from './split.js';
import { warpOf } from './warp.js';

export interface MoveContext extends SearchContext {
  /** The planes of earlier samples, with their mass in the whole cloud. */
  known: readonly Component[];
}

/** With fewer points than this, what a thick plane hides does not stand out in a search at every width. */
const FEW_POINTS = 200;
/** How much noisier than the others a plane of few points must be to be searched again. */
const NOISIER = 1.25;
/** Less than this share of a small sample is too little for one more plane. */
const SCRAPS = 0.07;

/** `claim` gives the half-width with which a plane holds its points: 0 keeps them from the search, Infinity frees them. */
async function propose(
  context: MoveContext,
  fit: MixtureFit,
  effort: Effort,
  claim: (plane: Component) => number,
  halfWindow?: number,
): Promise<Component[]> {
  const held = fit.byPoint(claim, Infinity);
  const indices = new Uint32Array(held.length);
  let count = 0;
  for (let i = 0; i < held.length; i++) if (held[i] > 0) indices[count++] = i;
  if (count < fit.sample.dim + 2) return [];
  const findings = await search(
    context,
    fit.sample,
    indices.subarray(0, count),
    effort,
    halfWindow,
  );
  const claims = new Float32Array(findings.order.length);
  for (let i = 0; i < claims.length; i++) claims[i] = held[findings.order[i]];
  const found = merged(
    select(findings, claims, context.limits, [...context.known, ...fit.planes]),
    context.limits,
  );
  if (found.length > 0) fit.sortOnce(findings.order);
  return found;
}

/** Searches what is unexplained, and large thick planes for finer ones. */
export async function explore(
  context: MoveContext,
  fit: MixtureFit,
  effort: Effort,
): Promise<number> {
  const large =
    context.limits.halfWindow === undefined
      ? fit.planes.filter((plane) => plane.mass >= FEW_POINTS)
      : [];
  const finest = Math.min(...large.map((plane) => plane.scale));
  const open = large.filter((plane) => (plane.whole ? isBlur(plane, finest) : isThick(plane)));
  const found = await propose(context, fit, effort, (plane) =>
    open.includes(plane) ? 2 * plane.scale : 0,
  );
  fit.planes = [...fit.planes, ...found];
  return found.length;
}

/** Tries each plane as two, once. */
export function split({ limits }: MoveContext, fit: MixtureFit): number {
  const untried = fit.membersOf(fit.planes.filter((plane) => !plane.whole));
  const before = fit.planes.length;
  fit.planes = fit.planes.flatMap((plane) => {
    const members = untried.get(plane);
    if (!members) return plane;
    plane.whole = true;
    return bestSplit(plane, fit.sample, members, limits)?.parts ?? plane;
  });
  return fit.planes.length - before;
}

/**
 * Among few points, one wide plane can swallow parts of several, and nothing finer stands out by itself.
 * So the points of a plane that is noisier than the rest, and those of none, are searched again at the others' width.
 */
export async function reconsider(context: MoveContext, fit: MixtureFit): Promise<number> {
  const scales = fit.planes
    .filter((plane) => plane.trust === 1)
    .map((plane) => plane.scale)
    .sort((a, b) => a - b);
  if (fit.sample.count >= SMALL_SAMPLE || context.known.length > 0 || scales.length === 0) return 0;
  const usual = scales[Math.floor((scales.length - 1) / 2.5)];
  const suspects = fit.planes.filter(
    (plane) => isThick(plane) && plane.mass < FEW_POINTS && plane.scale > NOISIER * usual,
  );
  if (suspects.length === 0 && fit.explained > 1 - SCRAPS) return 0;
  const heirs = await propose(
    context,
    fit,
    'quick',
    (plane) => (suspects.includes(plane) ? Infinity : 0),
    2 * usual,
  );
  // A suspect gives way to what was found in it. If it really is that noisy, the EM widens its heir.
  const replaced = suspects.filter((plane) =>
    heirs.some(
      (heir) => meanSquare(heir.moments, plane.normal, plane.origin) < (2 * plane.scale) ** 2,
    ),
  );
  fit.planes = [...fit.planes.filter((plane) => !replaced.includes(plane)), ...heirs];
  return heirs.length;
}

/**
 * The EM moves a border between two nearly coplanar parts only slowly, and can leave a plane astride a crease or a step.
 * Such a plane is warped where its neighbour is flat. Dropping it lets the neighbour grow to its true edge.
 */
export function dropBridges(fit: MixtureFit): number {
  const touching = (a: Component, b: Component): boolean =>
    a !== b && runsAlong(a, b, 12 * b.scale + 0.3 * a.breadth) && separation(a, b) < NEAR;
  const crowded = fit.planes.filter(
    (plane) => plane.mass >= FEW_POINTS && fit.planes.some((other) => touching(plane, other)),
  );
  const warps = new Map(
    [...fit.membersOf(crowded)].map(([plane, members]) => [
      plane,
      warpOf(plane, fit.sample, members),
    ]),
  );
  const massOf = (planes: Component[]): number =>
    planes.reduce((sum, plane) => sum + plane.mass, 0);
  const flat = crowded.filter((plane) => warps.get(plane) === 0);
  // In a real scan nearly everything is warped, and that is no fault of the fit.
  if (massOf(flat) < 0.4 * massOf(crowded)) return 0;
  const bridges = crowded.filter(
    (plane) =>
      !flat.includes(plane) &&
      massOf(flat.filter((other) => touching(plane, other))) > plane.mass / 2,
  );
  fit.planes = fit.planes.filter((plane) => !bridges.includes(plane));
  return bridges.length;
}

/** Drops the planes that are a camera's columns, and looks for the surface that they cut up, at the scene's usual width. */
export async function closeFans(context: MoveContext, fit: MixtureFit): Promise<number> {
  const usual = usualOf([...context.known, ...fit.planes], 'scale');
  const columns = fans(fit.planes, usual);
  if (columns.length === 0) return 0;
  fit.planes = fit.planes.filter((plane) => !columns.includes(plane));
  const surfaces = await propose(context, fit, 'quick', () => 0, 2 * usual);
  fit.planes = [...fit.planes, ...surfaces];
  return columns.length;
}
