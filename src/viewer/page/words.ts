// The library's messages name its options. Here they name the viewer's controls.
import type { ReadOptions } from '../../io/read/types.js';

/** The id of each control that a message may name. */
const CONTROLS = new Map([
  ['“Columns”', 'columns'],
  ['“Format”', 'format'],
  ['“Classes”', 'class-set'],
  ['“Returns”', 'returns'],
  ['“Keep withheld points”', 'withheld'],
  ['“Sample mesh faces”', 'sample-faces'],
  ['“Slab width”', 'window'],
  ['“Fewest points”', 'min-points'],
  ['“Most planes”', 'max-planes'],
  ['“Keep”', 'keep'],
  ['“Up”', 'up'],
]);

export const OPTION_NAMES = {
  columns: '“Columns”',
  format: '“Format”',
  classes: '“Classes”',
  returns: '“Returns”',
  keepWithheld: '“Keep withheld points”',
  sampleFaces: '“Sample mesh faces”',
} satisfies ReadOptions['optionNames'];

/** A fit takes no `optionNames`. */
const PHRASES: [RegExp, string][] = [
  [/^window\b|\b[Tt]he window(?= may)/, '“Slab width”'],
  [/(?<=give a )window\b/, '“Slab width”'],
  [/(?<=none that )axis\b/, '“Keep”'],
  [/(?<=, with )clip\b/, '“Choose area”'],
  [/\bminPoints\b/g, '“Fewest points”'],
  [/\bmaxPlanes\b/g, '“Most planes”'],
  [/\bset up to (\w) or -\w/, 'set “Up” to +$1 or −$1'],
  [/(?<=“Format” to )grid/, 'Height grid'],
];

export const controlNamed = (name: string): string | undefined => CONTROLS.get(name);

export const inOwnWords = (message: string): string =>
  PHRASES.reduce((text, [theirs, ours]) => text.replace(theirs, ours), message);
