// An item of the sort is a couple: a point's key on the curve, and its tag, which is its index under its place within the
// key's cell. Needs words.wgsl.
#include "couples.wgsl"

fn indexAt(items: Quads, at: u32) -> u32 {
  return coupleAt(items, at).y & 0xffffffu;
}
