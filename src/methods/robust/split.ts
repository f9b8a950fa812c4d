import type { Int } from '../../portable.js';
import { Entry, type Support } from './support.js';
import type { Surface } from './surface.js';

/** A surface as several. */
export interface Split {
  parent: Surface;
  parts: Surface[];
  /** What the parent costs more than its parts, over what it saves. */
  ratio: number;
  /** Without it, each part gets its share of every entry of the parent's support. */
  border?: Border;
}

/** An entry goes to the second of two parts if its slot, at `way` in its row of `slots`, is at least `slot`. */
export interface Border {
  slots: Uint8Array;
  ways: Int;
  way: Int;
  slot: Int;
}

function shareOf({ parent, parts, border }: Split, entry: number, part: number): number {
  if (!border) return parts[part].count / parent.count;
  return Number(Number(border.slots[entry * border.ways + border.way] >= border.slot) === part);
}

/** Replaces each parent by its parts, once at most. */
export function applySplits(support: Support, splits: Split[]): void {
  const chosen = support.surfaces.map((): Split | undefined => undefined);
  for (const split of splits) {
    if (split.parent.owner !== split.parent) continue;
    chosen[split.parent.index] = split;
    // Its points are not left over.
    split.parent.heir = split.parts[0];
    for (const part of split.parts) support.adopt(part);
  }
  for (let tile = 0; tile < support.head.length && splits.length > 0; tile++) {
    for (let entry = support.head[tile]; entry >= 0; entry = support.next[entry]) {
      const split = chosen[support.surface[entry]];
      if (!split) continue;
      const at = entry * support.words + Entry.Count;
      const count = support.values[at];
      split.parts.forEach(({ index }, part) => {
        const share = shareOf(split, entry, part);
        if (share > 0) support.add(tile, index, share * count);
      });
      support.values[at] =
        support.values[at + Entry.Spreads] =
        support.values[at + Entry.Freedom] =
          0;
    }
  }
}
