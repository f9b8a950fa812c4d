// Adds up the threads' partial sums, a workgroup to each slot, and clears them for the next chunk.
const WORKGROUP = 64u;

@group(0) @binding(0) var<uniform> threads: u32;
@group(0) @binding(1) var<storage, read_write> partials: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> totals: array<vec4f>;

var<workgroup> tree: array<vec4f, WORKGROUP>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  var sum = vec4f();
  for (var at = group.x * threads + lane; at < (group.x + 1u) * threads; at += WORKGROUP) {
    sum += partials[at];
    partials[at] = vec4f();
  }
  tree[lane] = sum;
  // Four to one, as barriers are slow on software adapters.
  for (var width = WORKGROUP / 4u; width > 0u; width /= 4u) {
    workgroupBarrier();
    if (lane < width) {
      tree[lane] = (tree[lane] + tree[lane + width]) + (tree[lane + 2u * width] + tree[lane + 3u * width]);
    }
  }
  if (lane == 0u) {
    totals[group.x] = tree[0];
  }
}
