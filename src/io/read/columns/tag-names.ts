/** The columns by which points can be left out. */
export const TAGS = ['classification', 'returnNumber', 'returnCount', 'withheld'] as const;
export type Tag = (typeof TAGS)[number];
