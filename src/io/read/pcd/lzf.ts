/** A three-byte reference stands for at most 264 bytes. */
export const LZF_MOST_GROWTH = 88;

/** Expands LZF data to exactly `length` bytes, or gives undefined where it is damaged. */
export function expandLzf(input: Uint8Array, length: number): Uint8Array | undefined {
  const output = new Uint8Array(length);
  let from = 0;
  let to = 0;
  while (from < input.length) {
    const control = input[from++];
    if (control < 32) {
      const end = to + control + 1;
      if (end > length) return undefined;
      while (to < end) output[to++] = input[from++];
    } else {
      const end = to + 2 + (control >> 5) + (control >> 5 === 7 ? input[from++] : 0);
      let earlier = to - ((control & 31) << 8) - input[from++] - 1;
      if (!(earlier >= 0 && end <= length)) return undefined;
      // A reference may overlap what it writes, so it is copied byte by byte.
      while (to < end) output[to++] = output[earlier++];
    }
  }
  return from === input.length && to === length ? output : undefined;
}
