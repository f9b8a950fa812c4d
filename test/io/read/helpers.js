import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { HyperplanesError } from '../../../src/errors.js';
import { readPoints } from '../../../src/io/read/index.js';

export const read = (content, options) =>
  readPoints(typeof content === 'string' ? Buffer.from(content) : content, options);

export const positions = async (content, options) => [...(await read(content, options)).positions];

export async function expectFault(reading, code, message) {
  const error = await reading.then(
    () => 'no error',
    (cause) => cause,
  );
  expect(error).toBeInstanceOf(HyperplanesError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

/** Public files that other programs wrote. They lie outside the repository. */
export const publicFile = (name) =>
  fileURLToPath(new URL(`../../../../shared/data/formats/${name}`, import.meta.url));
export const noPublicFiles = !existsSync(publicFile('simple.laz'));

export const utf16 = (text) => Buffer.from(text, 'utf16le');

export const RESAVINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'empty rows': (text) => text.replaceAll('\n', '\n\n  \n'),
  'no last line end': (text) => text.trimEnd(),
  'a code fence': (text) => `\`\`\`\n${text}\`\`\`\n`,
};
