// One task at a time, with its progress, its Cancel button and its error.
import type { OnStage } from '../worker/protocol.js';
import { byId } from './dom.js';
import { inOwnWords } from './words.js';

const STAGES: Record<string, string | undefined> = {
  open: 'Reading',
  read: 'Preparing the points',
  upload: 'Preparing the points',
  search: 'Searching',
  refine: 'Refining',
  label: 'Labelling',
  outline: 'Tracing outlines',
  write: 'Writing',
};

let current: AbortController | undefined;

/** For screen readers. */
export function announce(text: string): void {
  byId('announcer').textContent = text;
}

function showError(title: string, message: string): void {
  byId('error-title').textContent = title;
  byId('error-text').textContent = inOwnWords(message);
  byId('retry').hidden = true;
  byId('error').hidden = false;
}

/** Whether there was a task to cancel. */
export function cancelTask(): boolean {
  if (!current) return false;
  current.abort();
  announce('Cancelled.');
  return true;
}

/** Cancels any task before it. `failure` heads the error, should there be one. */
export async function runTask(
  title: string,
  failure: string,
  work: (signal: AbortSignal, report: OnStage) => Promise<void>,
): Promise<void> {
  current?.abort();
  const controller = (current = new AbortController());
  const bar = byId<HTMLProgressElement>('bar');
  bar.removeAttribute('value');
  byId('task-title').textContent = title;
  byId('stage').textContent = '';
  byId('error').hidden = true;
  byId('task').hidden = false;
  announce(title);
  try {
    await work(controller.signal, (stage, fraction) => {
      bar.value = fraction;
      byId('stage').textContent = `${STAGES[stage] ?? 'Working'}, ${Math.floor(100 * fraction)}%`;
    });
  } catch (error) {
    if (!controller.signal.aborted)
      showError(failure, error instanceof Error ? error.message : String(error));
  } finally {
    if (current === controller) {
      current = undefined;
      byId('task').hidden = true;
    }
  }
}
