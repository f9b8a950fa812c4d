// Each plane's weighted moments, laid out as in moment-sums.ts, then `extras` sums of the kernel's own from EXTRAS_AT on.
// There are no float atomics, so each thread has its own slots, and reduce.wgsl adds them up.
// Needs cloud.wgsl. Parameters: extras, heldPlanes.
const EXTRAS_AT = (DIM + 1u) * (DIM + 2u) / 2u;
const SUM_QUADS = (EXTRAS_AT + ${extras}u + 3u) / 4u;
alias Terms = array<f32, 4u * SUM_QUADS>;

@group(0) @binding(3) var<storage, read_write> partials: array<vec4f>;
#if ${heldPlanes}
// For a few planes, the sums stay in registers. Every index is a constant once the loops are unrolled.
const HELD_PLANES = ${heldPlanes}u;
var<private> held: array<array<vec4f, HELD_PLANES>, SUM_QUADS>;
#endif

// `local` comes from inFrame(), so that a tiny variance along the normal is not lost beside the large ones.
fn momentTerms(local: array<f32, DIM>, weight: f32) -> Terms {
  var terms: Terms;
  terms[0] = weight;
  for (var row = 0u; row < DIM; row++) {
    let weighted = weight * local[row];
    terms[1u + row] = weighted;
    for (var column = 0u; column < DIM; column++) {
      if (column <= row) {
        terms[1u + DIM + row * (row + 1u) / 2u + column] = weighted * local[column];
      }
    }
  }
  return terms;
}

fn addTerms(thread: u32, plane: u32, terms: Terms) {
  for (var quad = 0u; quad < SUM_QUADS; quad++) {
    let four = vec4f(terms[4u * quad], terms[4u * quad + 1u], terms[4u * quad + 2u], terms[4u * quad + 3u]);
#if ${heldPlanes}
    for (var each = 0u; each < HELD_PLANES; each++) {
      held[quad][each] += select(vec4f(), four, each == plane);
    }
#else
    partials[(plane * SUM_QUADS + quad) * slice.threads + thread] += four;
#endif
  }
}

// Every thread calls this last.
fn flushSums(thread: u32, planes: u32) {
#if ${heldPlanes}
  for (var plane = 0u; plane < planes; plane++) {
    for (var quad = 0u; quad < SUM_QUADS; quad++) {
      var sum = vec4f();
      for (var each = 0u; each < HELD_PLANES; each++) {
        sum = select(sum, held[quad][each], each == plane);
      }
      partials[(plane * SUM_QUADS + quad) * slice.threads + thread] += sum;
    }
  }
#endif
}
