// Each plane's weighted moments, laid out as in moment-sums.ts, then any sums of the kernel's own from EXTRAS_AT on.
// There are no float atomics, so each thread has its own slots, and reduce.wgsl adds them up.
// Needs cloud.wgsl. Parameters: sumQuads, heldPlanes.
const EXTRAS_AT = (DIM + 1u) * (DIM + 2u) / 2u;
const SUM_QUADS = ${sumQuads}u;
alias Terms = array<f32, 4u * SUM_QUADS>;

@group(0) @binding(3) var<storage, read_write> partials: array<vec4f>;
#if ${heldPlanes}
// For a few planes, the sums stay in registers. Every index is a constant once the loops are unrolled.
const HELD_PLANES = ${heldPlanes}u;
var<private> held: array<array<vec4f, HELD_PLANES>, SUM_QUADS>;
#endif

// `local` comes from inFrame(), so that a tiny variance along the normal is not lost beside the large ones.
// This and addTerms() are unrolled here: drivers leave long loops rolled, and then index `terms` very slowly.
fn momentTerms(local: array<f32, DIM>, weight: f32) -> Terms {
  var terms: Terms;
  terms[0] = weight;
#for row < ${dim}
  terms[${1 + row}] = weight * local[${row}];
#for column < ${row + 1}
  terms[${1 + dim + (row * (row + 1)) / 2 + column}] = terms[${1 + row}] * local[${column}];
#endfor
#endfor
  return terms;
}

fn addQuad(thread: u32, plane: u32, quad: u32, four: vec4f) {
#if ${heldPlanes}
  for (var each = 0u; each < HELD_PLANES; each++) {
    held[quad][each] += select(vec4f(), four, each == plane);
  }
#else
  partials[(plane * SUM_QUADS + quad) * slice.threads + thread] += four;
#endif
}

fn addTerms(thread: u32, plane: u32, terms: Terms) {
#for q < ${sumQuads}
  addQuad(thread, plane, ${q}, vec4f(terms[${4 * q}], terms[${4 * q + 1}], terms[${4 * q + 2}], terms[${4 * q + 3}]));
#endfor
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
