// Where the tests and the benchmark find a browser.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const PROGRAMS = {
  Chromium: ['chromium', 'chromium-browser', 'google-chrome'],
  Firefox: ['firefox-esr', 'firefox'],
};

/** The path in the variable of that `name`, in capitals, or else the browser on PATH, if there is one. */
export function findBrowser(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = PROGRAMS[name].flatMap((program) => folders.map((folder) => join(folder, program)));
  return process.env[name.toUpperCase()] ?? paths.find(existsSync);
}
