// Some lanes share a tile, and each takes four of its points at a time, so that a pair is read once for all four.
// It needs mixture.wgsl. `settings.count` is of the tiles.
struct Lane {
  tile: Head,
  pairs: vec2u,
  // Its first point, and the end of the tile's. It steps by `4 * step`, and its four are `step` apart.
  points: vec2u,
  step: u32,
}

fn laneOf(thread: u32) -> Lane {
  let step = settings.lanes;
  let at = min(thread / step, settings.count - 1u) * TILE_QUADS;
  let words = vec4u(tableQuad(tiles, at + HEAD_QUADS));
  let end = select(0u, words.w, thread / step < settings.count);
  return Lane(headAt(tiles, at), words.xy, vec2u(words.z + thread % step, end), step);
}

// Less the tile's pivot. Past the end, it is the last point.
fn pointOf(lane: Lane, index: u32) -> Point {
  return addScaled(pointAt(points, min(index, lane.points.y - 1u)), lane.tile.vector, -1.0);
}
