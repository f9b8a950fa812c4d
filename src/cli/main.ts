#!/usr/bin/env node
import { Command } from 'commander';
import { setFlagsFromString } from 'node:v8';
import manifest from '../../package.json' with { type: 'json' };
import { addDoctor } from './doctor.js';
import { EXIT_HELP, report, watchOutputStreams } from './exit.js';
import { addFit } from './fit.js';
import { addGenerate } from './generate.js';
import { clearProgress, printable } from './terminal.js';
import { addView } from './view.js';

const EXAMPLES = `
Examples:
  hyperplanes generate room -o room.ply
  hyperplanes fit room.ply
  hyperplanes view room.ply
  hyperplanes fit scan.laz -o labelled.las -o planes.csv
  hyperplanes fit --help`;

const program = new Command('hyperplanes')
  .description('Finds the lines, planes or hyperplanes in points, with nothing to tune.')
  .version(manifest.version, '-V, --version', 'show the version')
  .helpOption('-h, --help', 'show this help')
  .helpCommand('help [command]', "show a command's help")
  .addHelpText('after', `${EXAMPLES}\n\n${EXIT_HELP}`)
  .configureOutput({ outputError: (text, write) => write(printable(text)) })
  .showHelpAfterError('(--help lists the commands and options)')
  .exitOverride();

addFit(program);
addView(program);
addGenerate(program);
addDoctor(program);

// V8 lets its heap grow to four times what is alive, and a city's outlines leave much garbage. The command owns its process.
setFlagsFromString('--heap-growing-percent=50');
watchOutputStreams();
try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
} finally {
  clearProgress();
}
