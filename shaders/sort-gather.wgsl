// Moves the points of one chunk, which has those from `option.x` to `option.y`, into the order of their items.
#include "lib/sorting.wgsl"

@group(0) @binding(4) var sink: texture_storage_2d<rgba32uint, write>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = runOf(id.x);
  let chunk = settings.option;
  for (var at = run.x; at < run.y; at++) {
    let index = indexAt(items, at);
    if (index >= chunk.x && index < chunk.y) {
#for q < ${quads}
      textureStore(sink, texelOf(at, ${q}u), texelAt(points, texelOf(index - chunk.x, ${q}u)));
#endfor
    }
  }
}
