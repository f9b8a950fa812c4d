// LANES neighbouring threads share a run of points. Every thread of a workgroup must reach each call.
// One lane has no barrier, which suits a software adapter. Needs point.wgsl. Parameters: lanes.
const LANES = ${lanes}u;

#if ${lanes > 1}
var<workgroup> posted: array<vec4f, WORKGROUP>;

fn post(thread: u32, value: vec4f) -> u32 {
  workgroupBarrier();
  posted[thread % WORKGROUP] = value;
  workgroupBarrier();
  return thread % WORKGROUP - thread % LANES;
}
#endif

fn laneSum(thread: u32, value: vec4f) -> vec4f {
#if ${lanes > 1}
  let first = post(thread, value);
  var sum = vec4f();
#for lane < ${lanes}
  sum += posted[first + ${lane}u];
#endfor
  return sum;
#else
  return value;
#endif
}

fn laneMin(thread: u32, value: vec4f) -> vec4f {
  var least = value;
#if ${lanes > 1}
  let first = post(thread, value);
#for lane < ${lanes}
  least = min(least, posted[first + ${lane}u]);
#endfor
#endif
  return least;
}
