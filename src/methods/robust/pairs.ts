// The short lists of the E-step: each tile tries the surfaces that it has, and those of its neighbours that reach it.
import { CUT, SIDEBAND } from '../../kernels/mixture.js';
import {
  SPARSE_PRIOR,
  USUAL_SHARE,
  SCALE_PRIOR,
  CLUTTER_SCALES,
  NOISE_CAP,
  NOISE_PRIOR,
  WINDOW_SCALE,
} from './constants.js';
import { grown } from './grown.js';
import { Neighbourhood, Seen } from './neighbourhood.js';
import type { NoiseFloor } from './noise-floor.js';
import { rippleFactor, type Sensor } from './sensor.js';
import type { Support } from './support.js';
import { Slabs } from './slabs.js';
import type { Surface } from './surface.js';
import type { Tiles } from './tiles.js';

/** A plane as it was when it was listed. The kernels' sums refer to it. */
export interface Listed {
  normal: number[];
  origin: number[];
}

/** Tile t's pairs are those from `starts[t]` to `starts[t + 1]`. */
export interface Pairs {
  surfaces: Surface[];
  listed: Listed[];
  starts: Int32Array;
  surface: Int32Array;
  /** The mixing weight. What a tile's pairs leave is its clutter's. */
  weight: Float32Array;
  /** The points that it had in the last step. */
  held: Float32Array;
  /** The noise that thickness is measured against, and the scale of the kernel. */
  noise: Float32Array;
  scale: Float32Array;
  /** By tile: the width over which its clutter is spread. */
  width: Float32Array;
}

function withRoom(pairs: Pairs, room: number): void {
  pairs.surface = grown(pairs.surface, room);
  pairs.weight = grown(pairs.weight, room);
  pairs.held = grown(pairs.held, room);
  pairs.noise = grown(pairs.noise, room);
  pairs.scale = grown(pairs.scale, room);
}

/** It numbers the living surfaces anew. */
export function listPairs(
  tiles: Tiles,
  support: Support,
  floor: NoiseFloor,
  sensor: Sensor,
): Pairs {
  const { growth } = sensor;
  const ripple = rippleFactor(sensor);
  const owners = support.owners();
  const surfaces = support.surfaces.filter((_, j) => owners[j] === j);
  const [logs, scales] = [new Float64Array(surfaces.length), new Float64Array(surfaces.length)];
  const warps = new Float64Array(surfaces.length);
  const listed = new Array<Listed>(surfaces.length);
  let [points, logSum] = [0, 0];
  for (let j = 0; j < surfaces.length; j++) {
    const surface = surfaces[j];
    listed[j] = { normal: surface.normal, origin: surface.moments.mean };
    logs[j] = Math.log(surface.noise);
    scales[j] = surface.scale;
    // The smooth part of its variance does not grow with the noise.
    warps[j] =
      (Math.max(0, surface.thickness - surface.roughness) * surface.count) / surface.moments.weight;
    surface.index = j;
    surface.floor = surface.rounding = surface.placeNoise = 0;
    points += surface.count;
    logSum += surface.count * logs[j];
  }
  // A few points can be fitted far too well, so a surface's noise is drawn towards that of the others.
  const typical = Math.exp(logSum / points);
  const names = owners.map((owner) => (owner < 0 ? -1 : support.surfaces[owner].index));
  const around = new Neighbourhood(tiles, support, names, surfaces.length);
  const { met, seen } = around;
  const slabs = new Slabs(tiles, listed);
  const none = new Float32Array(0);
  const pairs: Pairs = {
    surfaces,
    listed,
    starts: new Int32Array(tiles.count + 1),
    surface: new Int32Array(0),
    weight: none,
    held: none,
    noise: none,
    scale: none,
    width: tiles.width.slice(),
  };
  let size = 0;
  for (let tile = 0; tile < tiles.count; tile++) {
    const found = around.visit(tile);
    if (size + found > pairs.surface.length) withRoom(pairs, 2 * (size + found) + support.size);
    const node = tiles.nodes[tile];
    const place = tiles.noise[tile];
    let total = 0;
    let explained = 0;
    let widths = 0;
    for (let k = 0; k < found; k++) {
      const j = met[k];
      const at = j * Seen.Words;
      const own = seen[at + Seen.Own];
      const surface = surfaces[j];
      const local = Math.exp(
        (seen[at + Seen.LogNoise] + NOISE_PRIOR * logs[j]) /
          (seen[at + Seen.Freedom] + NOISE_PRIOR),
      );
      if (own === 0 && !slabs.crosses(j, tile, 2 * SIDEBAND * Math.max(local, scales[j]))) continue;
      const rounding = floor.rounded(node, surface.normal);
      const least = Math.max(
        rounding,
        floor.even[node],
        ripple * place,
        typical * Math.sqrt(SCALE_PRIOR / (SCALE_PRIOR + surface.count)),
      );
      // Undergrowth would raise the noise step by step, so it cannot go far beyond what a search has seen.
      const noise = Math.max(
        least,
        Math.min(local, NOISE_CAP * Math.max(growth * place, surface.firstNoise)),
      );
      // A window says how thick a plane may be. One that is thinner gets a sharper kernel, which still reaches the window's edge.
      const scale = floor.window
        ? Math.max(floor.window / (2 * CUT), rounding, WINDOW_SCALE * scales[j])
        : Math.sqrt(noise * noise + warps[j]);
      const nearby = Math.min(1, around.nearby(j));
      // A surface that is new to a tile needs enough weight to show what it can do in one step.
      const weight = own + nearby * ((own > 0 ? 2 : 4) + SPARSE_PRIOR * (1 - nearby) ** 2);
      const share = own / surface.count;
      surface.floor += share * least;
      surface.rounding += share * rounding;
      surface.placeNoise += share * Math.max(rounding, floor.even[node], place);
      // A warp widens the kernel, and the clutter's width with it. What shows a surface is how thin it is within the tile.
      const scatter = Math.max(noise, local, seen[at + Seen.Here]);
      widths += weight * scale * Math.min(CLUTTER_SCALES, tiles.width[tile] / scatter);
      pairs.surface[size] = j;
      pairs.weight[size] = weight;
      pairs.held[size] = own;
      pairs.noise[size] = Math.max(noise, USUAL_SHARE * growth * Math.min(sensor.usual, typical));
      pairs.scale[size++] = scale;
      total += weight;
      explained += own;
    }
    if (total > 0) pairs.width[tile] = Math.max(tiles.width[tile], widths / total);
    total += Math.max(0, tiles.sampleStarts[tile + 1] - tiles.sampleStarts[tile] - explained) + 0.5;
    for (let pair = pairs.starts[tile]; pair < size; pair++) pairs.weight[pair] /= total;
    pairs.starts[tile + 1] = size;
  }
  return pairs;
}
