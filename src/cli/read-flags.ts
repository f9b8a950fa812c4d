// The reader's options as flags.
import type { Command } from 'commander';
import type { ReadChoices, ReadOptions } from '../io/read/types.js';
import { box, wholeNumber } from './values.js';

export interface ReadFlags extends Omit<ReadChoices, 'classes' | 'returns'> {
  class?: ReadChoices['classes'];
  return?: ReadChoices['returns'];
  samples?: number;
}

const FLAG_NAMES: Required<ReadOptions['optionNames']> = {
  format: '--format',
  columns: '--columns',
  classes: '--class',
  returns: '--return',
  keepWithheld: '--keep-withheld',
  box: '--box',
  depth: '--depth',
  sampleFaces: '--sample-faces',
};

const list = (text: string): string[] => text.split(',').map((item) => item.trim());

/** Adds to what the flag gave before, and leaves words for the reader to judge. */
const values = (text: string, earlier: unknown[] = []): unknown[] => [
  ...earlier,
  ...list(text).map((item) => (/^\d+$/.test(item) ? Number(item) : item)),
];

export function addReadFlags(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--columns <list>', 'the coordinates: names, numbers from 1, or 1-8', list)
    .option('--format <name>', 'such as las, ply, text or grid (default: by content)')
    .option('--class <list>', 'fit only these LAS classes; 6 is buildings', values)
    .option('--return <list>', 'fit only these returns: first, last or numbers', values)
    .option('--keep-withheld', 'also fit the LAS points marked as withheld')
    .option('--box <box>', 'read only xmin,ymin,xmax,ymax of LAS, LAZ or COPC', box)
    .option('--depth <level>', 'read COPC only down to this level, from 0', wholeNumber)
    .option('--sample-faces', "fit points spread over a mesh's faces")
    .option('--no-sample-faces', 'fit the corners of an STL mesh instead')
    .option('--samples <n>', 'how many points --sample-faces spreads', wholeNumber);
}

/** Parts the reader's options from the other flags. */
export function splitReadFlags<T extends ReadFlags>({
  format,
  columns,
  class: classes,
  return: returns,
  keepWithheld,
  box,
  depth,
  sampleFaces,
  samples,
  ...others
}: T): [ReadOptions, Omit<T, keyof ReadFlags>] {
  const choices = { format, columns, classes, returns, keepWithheld, box, depth };
  return [{ ...choices, sampleFaces: samples ?? sampleFaces, optionNames: FLAG_NAMES }, others];
}
