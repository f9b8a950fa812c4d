// An arena's memory often leaves a garbage collection due. A thread that is still optimising then waits for the main one to do
// it, while Node, if it has run out of work, waits for that thread: https://github.com/nodejs/node/issues/54918
const LINGER_MS = 20;

let timer: ReturnType<typeof setTimeout> | undefined;

/** In Node, keeps the event loop turning for a moment. */
export function linger(): void {
  if (!globalThis.process?.versions?.node) return;
  clearTimeout(timer);
  timer = setTimeout(() => undefined, LINGER_MS);
}
