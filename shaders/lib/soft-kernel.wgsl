// Phase I's weights. Each kernel value is taken relative to the nearest plane's, so that none overflows or underflows.
// Needs planes.wgsl. Parameters: exponential, squared.
struct Soft {
  planes: u32,
  // The least distance, or for exp(-D) the unit.
  scale: f32,
}

@group(0) @binding(4) var<uniform> soft: Soft;

// What a point's weights have in common.
struct Row {
  least: f32,
  share: f32,
}

fn gapTo(plane: u32, point: Point) -> f32 {
#if ${exponential}
  return abs(signedDistance(plane, point));
#else
  return max(abs(signedDistance(plane, point)), soft.scale);
#endif
}

fn weightOf(plane: u32, point: Point, row: Row) -> f32 {
  let gap = gapTo(plane, point);
#if ${exponential}
  return row.share * exp(clamp((row.least - gap) * soft.scale, -100.0, 0.0));
#elif ${squared}
  return row.share * (row.least / gap) * (row.least / gap);
#else
  return row.share * (row.least / gap);
#endif
}

// Over the planes from `first` on.
fn rowOf(first: u32, point: Point) -> Row {
  var least = FAR;
  for (var plane = first; plane < first + soft.planes; plane++) {
    least = min(least, gapTo(plane, point));
  }
  var total = 0.0;
  for (var plane = first; plane < first + soft.planes; plane++) {
    total += weightOf(plane, point, Row(least, 1.0));
  }
  return Row(least, 1.0 / max(total, 1e-30));
}
