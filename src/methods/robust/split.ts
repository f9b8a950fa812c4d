import { Entry, type Support } from './support.js';
import type { Surface } from './surface.js';

/** A surface as several. */
export interface Split {
  parent: Surface;
  parts: Surface[];
  /** What the parent costs more than its parts, over what it saves. */
  ratio: number;
  /** The share of an entry of the parent's support that goes to a part. */
  share(entry: number, part: number): number;
}

/** Replaces each parent by its parts, once at most. */
export function applySplits(support: Support, splits: Split[]): void {
  const chosen = new Map<number, Split>();
  for (const split of splits) {
    if (split.parent.owner !== split.parent) continue;
    chosen.set(split.parent.index, split);
    // Its points are not left over.
    split.parent.heir = split.parts[0];
    for (const part of split.parts) support.adopt(part);
  }
  for (let tile = 0; tile < support.head.length && chosen.size; tile++) {
    for (let entry = support.head[tile]; entry >= 0; entry = support.next[entry]) {
      const split = chosen.get(support.surface[entry]);
      if (!split) continue;
      const at = entry * support.words + Entry.Count;
      const count = support.values[at];
      split.parts.forEach(({ index }, part) => {
        const share = split.share(entry, part);
        if (share > 0) support.add(tile, index, share * count);
      });
      support.values[at] =
        support.values[at + Entry.Spreads] =
        support.values[at + Entry.Freedom] =
          0;
    }
  }
}
