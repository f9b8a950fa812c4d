import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { HyperplanesError } from '../errors.js';
import { refuseOption } from '../input/check-options.js';
import { accessError } from '../io/node/destination.js';
import { tell } from './terminal.js';
import { wholeNumber } from './values.js';
import { LOOPBACK, serveViewer } from './view-server.js';

const EXAMPLES = `
The viewer is served to this machine only, until Ctrl-C.

Examples:
  hyperplanes view
  hyperplanes view scan.laz
  hyperplanes view east.laz west.laz
  hyperplanes view scan.laz --port 8080 --no-open`;

export function addView(program: Command): void {
  program
    .command('view')
    .description('see the planes in a browser')
    .argument('[files...]', 'the points to open, as one cloud; or drop files on the page')
    .option('-p, --port <n>', 'the port to listen on (default: any free one)', wholeNumber)
    .option('--no-open', 'print the address without opening a browser')
    .addHelpText('after', EXAMPLES)
    .action(view);
}

async function view(
  files: string[],
  { port = 0, open }: { port?: number; open: boolean },
): Promise<void> {
  if (port < 0 || port > 65535) refuseOption(`--port must be from 0 to 65535, not ${port}.`);
  files.forEach(checkFile);
  // The build puts the site beside the command's bundle.
  const server = await serveViewer(
    fileURLToPath(new URL('viewer', import.meta.url)),
    port,
    ...files,
  ).catch((error) => {
    if (error.syscall !== 'listen') throw error;
    return refuseOption(
      `Port ${port} is ${error.code === 'EADDRINUSE' ? 'in use' : `not available (${error.code})`}. Choose another with --port.`,
    );
  });
  for (const name of ['SIGINT', 'SIGTERM'] as const)
    process.once(name, () => server.close().closeAllConnections());
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  process.stdout.write(`${url}\n`);
  tell('The viewer is at that address. Ctrl-C stops it.');
  if (open && process.stdout.isTTY) openBrowser(url);
}

function checkFile(file: string): void {
  if (file === '-') refuseOption('view cannot read standard input. Name a file.');
  try {
    accessSync(file, constants.R_OK);
  } catch (error) {
    throw accessError(error, 'read', file);
  }
  if (!statSync(file).isFile())
    throw new HyperplanesError('file-access', `Cannot view ${file}: it is not a regular file.`);
}

function openBrowser(url: string): void {
  const opener =
    process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  // With no display, xdg-open would start a text browser.
  if (opener === 'xdg-open' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return;
  // Where this fails, the printed address serves.
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
