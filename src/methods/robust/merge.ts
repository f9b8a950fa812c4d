// Merges: surfaces that touch become one, best first, wherever the score prefers that.
import { contracted, type Contacts } from './contacts.js';
import { mergeRatio } from './score.js';
import type { Support } from './support.js';

/** Each pass pairs surfaces off, so that they grow evenly and none creeps round a bend. Returns the contacts that are left. */
export function merge(support: Support, all: Contacts): Contacts {
  const { surfaces } = support;
  const changedIn = new Int32Array(surfaces.length);
  for (let pass = 1, contacts = all; ; pass++) {
    const { a, b, mingling } = contacts;
    const ratios = new Float32Array(a.length);
    const order: number[] = [];
    for (let k = 0; k < a.length; k++) {
      if (changedIn[a[k]] < pass - 1 && changedIn[b[k]] < pass - 1) continue;
      if (surfaces[a[k]].contested || surfaces[b[k]].contested) continue;
      ratios[k] = mergeRatio(surfaces[a[k]], surfaces[b[k]], mingling[k]);
      if (ratios[k] < 1) order.push(k);
    }
    if (order.length === 0) {
      for (const surface of surfaces) surface.contested = false;
      return contacts;
    }
    order.sort((p, q) => ratios[p] - ratios[q]);
    const waits = new Uint8Array(surfaces.length);
    for (const k of order) {
      const isFirst = surfaces[a[k]].count >= surfaces[b[k]].count;
      const large = surfaces[isFirst ? a[k] : b[k]];
      const small = surfaces[isFirst ? b[k] : a[k]];
      const busy = changedIn[large.index] === pass;
      if (
        waits[small.index] ||
        changedIn[small.index] === pass ||
        large.heir ||
        (busy && large.count < 4 * small.count)
      ) {
        // A surface whose best partner is taken does not settle for a much worse one.
        if (ratios[k] < 0.5) continue;
        waits[small.index] = 1;
        continue;
      }
      if (busy && mergeRatio(large, small, mingling[k]) >= 1) continue;
      large.absorb(small);
      changedIn[large.index] = changedIn[small.index] = pass;
    }
    for (const k of order) for (const j of [a[k], b[k]]) if (waits[j]) changedIn[j] = pass;
    contacts = contracted(contacts, support.owners());
  }
}
