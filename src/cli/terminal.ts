// Standard error: messages, and a progress bar under them.
import { withoutControls } from '../io/read/faults.js';

const REDRAW_MS = 80;
const ERASE_LINE = '\r\x1b[K';

let bar: { label: string; drawn: number } | undefined;

/** Names and headers from a user's files must not steer the terminal. */
export function printable(text: string): string {
  return text.split('\n').map(withoutControls).join('\n');
}

export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

/** Draws only on a terminal, so that logs stay clean. */
function showProgress(label: string, fraction: number): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  const now = performance.now();
  if (bar?.label === label && now - bar.drawn < REDRAW_MS) return;
  bar = { label, drawn: now };
  // A line that wraps could not be erased.
  const columns = (process.stderr.columns || 80) - 1;
  const width = Math.max(0, Math.min(40, columns - 17));
  const done = Math.min(1, Math.max(0, fraction || 0));
  const blocks = '█'.repeat(Math.round(done * width)).padEnd(width, '░');
  const line = `${label.padEnd(11)} ${blocks} ${String(Math.floor(100 * done)).padStart(3)}%`;
  process.stderr.write(ERASE_LINE + line.slice(0, columns));
}

export function clearProgress(): void {
  if (bar) process.stderr.write(ERASE_LINE);
  bar = undefined;
}

/** What a command says besides warnings and errors. */
export interface Reporter {
  note(message: string): void;
  progress(label: string, fraction: number): void;
}

export function reporter(quiet = false): Reporter {
  return quiet ? { note() {}, progress() {} } : { note: tell, progress: showProgress };
}
