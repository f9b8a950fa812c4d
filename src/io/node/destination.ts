import {
  accessSync,
  constants,
  lstatSync,
  readlinkSync,
  realpathSync,
  statSync,
  type BigIntStats,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { HyperplanesError } from '../../errors.js';

/** Where a file will be written. */
export interface Destination {
  /** As the user gave it. */
  name: string;
  /** With symbolic links followed, so that a link stays a link. */
  path: string;
  /** What is there now. */
  existing?: BigIntStats;
}

/** Turns an error of the operating system into one that names the file. Any other passes through. */
export function accessError(error: unknown, verb: 'read' | 'write', name: string): unknown {
  const { errno } = (error ?? {}) as NodeJS.ErrnoException;
  if (errno === undefined) return error;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? `system error ${errno}`;
  return new HyperplanesError('file-access', `Cannot ${verb} ${name}: ${reason}.`, {
    cause: error,
  });
}

/** Undefined where there is no such file; whoever opens it will say so. */
export function identify(path: string | URL): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Device and inode see through symbolic links, hard links and letter case. */
export function sameFile(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && b !== undefined && a.isFile() && a.dev === b.dev && a.ino === b.ino;
}

/** Checks, without changing anything, that `name` can be written and is none of `inputs`. */
export function checkDestination(
  name: string,
  inputs: readonly (BigIntStats | undefined)[] = [],
): Destination {
  const refusal = (reason: string): HyperplanesError =>
    new HyperplanesError('file-access', `Cannot write ${name}: ${reason}.`);
  try {
    const existing = statSync(name, { bigint: true, throwIfNoEntry: false });
    if (existing?.isDirectory() || name.endsWith(sep)) throw refusal('it is a folder');
    if (inputs.some((input) => sameFile(input, existing)))
      throw refusal('it is the input file. Choose another name');
    // A rename would replace a read-only file, which its owner has asked us not to do.
    if (existing) accessSync(name, constants.W_OK);
    if (existing && !existing.isFile()) return { name, path: name, existing };
    const target = followLinks(name);
    if (!identify(dirname(target))) throw refusal(`there is no folder ${dirname(target)}`);
    const folder = realpathSync.native(dirname(target));
    accessSync(folder, constants.W_OK);
    return { name, path: join(folder, basename(target)), existing };
  } catch (error) {
    throw accessError(error, 'write', name);
  }
}

/** Unlike `realpath`, it follows a link to a file that does not exist yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const target = readlinkSync(path);
  return followLinks(isAbsolute(target) ? target : `${dirname(path)}${sep}${target}`);
}
