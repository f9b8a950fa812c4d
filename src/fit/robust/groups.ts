// Which of the mixture's components are reported, and which of them as one plane.
import { CORE } from '../../kernels/mixture.js';
import { descend } from '../../manifold/descent.js';
import { pooled } from '../../math/moments.js';
import { isThick, usualOf, type Component } from './component.js';
import {
  agglomerate,
  misfit,
  NEAR,
  runsAlong,
  separation,
  thicknessOf,
  type Sheet,
} from './coplanar.js';
import { isFinerPart, isHaze, isTail } from './impostors.js';

export interface Group extends Sheet {
  /** Indices of components. */
  members: number[];
}

function join(a: Group, b: Group): Group {
  const moments = pooled(a.moments, b.moments);
  const share = b.moments.weight / moments.weight;
  const group = {
    members: [...a.members, ...b.members],
    moments,
    normal: descend(moments.covariance, share > 0.5 ? b.normal : a.normal),
    scale: Math.sqrt((1 - share) * a.scale ** 2 + share * b.scale ** 2),
    breadth: Math.max(a.breadth, b.breadth),
    warp: (1 - share) * a.warp + share * b.warp,
  };
  // What a warped surface gains in thickness by the join is more of its warp.
  return group.warp > 0
    ? { ...group, warp: Math.max(group.warp, 1 - (group.scale / thicknessOf(group)) ** 2) }
    : group;
}

/** Almost any plane runs through a thick slab well enough, so that says nothing about the two being one. */
function blurs(wide: Group, fine: Group): boolean {
  return isThick(wide) && wide.scale > 4 * fine.scale && !isFinerPart(fine, wide);
}

/** A warped surface is thicker than its noise. A small flat piece within that thickness is a piece of it. */
function absorbs(large: Group, small: Group): boolean {
  if (large.warp === 0 || isThick(large) || small.moments.weight > large.moments.weight / 4)
    return false;
  return runsAlong(small, large, CORE * thicknessOf(large)) && separation(large, small) < NEAR;
}

/** Coplanar components, each set as one plane. */
export function coplanarGroups(components: readonly Component[], window?: number): Group[] {
  // What warps most of a scan, such as the scanner's calibration, warps all of it.
  const warp = usualOf(components, 'warp');
  const single = components.flatMap((plane, j) =>
    !plane.alone && isHaze(plane, components)
      ? []
      : { ...plane, warp: Math.max(warp, plane.warp), members: [j] },
  );
  const usual = usualOf(components, 'scale');
  const hasTail = (a: Group, b: Group): boolean =>
    b.members.length === 1 &&
    a.members.some((j) => isTail(components[b.members[0]], components[j]));
  const cost = (a: Group, b: Group): number => {
    // What lies well inside the slab that the caller gave a plane is that plane.
    if (window !== undefined && runsAlong(b, a, window / 3)) return 0;
    if (absorbs(a, b) || absorbs(b, a) || hasTail(a, b) || hasTail(b, a)) return 0;
    return blurs(a, b) || blurs(b, a) ? Infinity : misfit(a, b, usual);
  };
  return [
    ...agglomerate<Group>(
      single.filter(({ alone }) => !alone),
      cost,
      join,
    ),
    ...single.filter(({ alone }) => alone),
  ];
}
