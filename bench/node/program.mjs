import { execFile } from 'node:child_process';

const MOST_MINUTES = 30;

/** Resolves to a program's standard output. Rejects with the end of its standard error. */
export function runProgram(command, args) {
  return new Promise((resolve, reject) => {
    execFile(
      command,
      args,
      { timeout: MOST_MINUTES * 60_000, maxBuffer: 2 ** 26 },
      (error, stdout, stderr) => {
        if (!error) return resolve(stdout);
        const cause = error.killed
          ? `it ran for over ${MOST_MINUTES} minutes`
          : stderr.trim().split('\n').slice(-5).join('\n');
        reject(new Error(`${command} failed (${error.signal ?? error.code}): ${cause}`));
      },
    );
  });
}

/** For programs whose last line is JSON. */
export async function runForJson(command, args) {
  return JSON.parse((await runProgram(command, args)).trim().split('\n').at(-1));
}
