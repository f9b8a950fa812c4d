// An item of the sort is a couple: a point's key on the curve, and its tag, which is its index under its place within the
// key's cell. Needs words.wgsl.
#include "couples.wgsl"

const INDEX_MASK = 0xffffffu;

// The final order is a list of indices, with these marks on a point that equals the one before, and on one that is not finite.
const REPEAT = 1u << 30u;
const INVALID = 1u << 31u;
