// Two faults of Node strike about once in a thousand processes, so these tests watch the guards and not the faults.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { noPublicFiles, publicFile } from '../io/read/helpers.js';

const LIBRARY = JSON.stringify(new URL('../../dist/node.js', import.meta.url).href);
const FIT = `await fit({
  positions: Float64Array.from({ length: 9000 }, (_, i) => (i % 3 ? 1 : 0.01) * Math.sin(i * i)),
  dim: 3,
});`;

const run = (code, flags = []) =>
  execFileSync(
    process.execPath,
    [
      ...flags,
      '--input-type=module',
      '--eval',
      `import { fit, readPoints } from ${LIBRARY}; import v8 from 'node:v8'; ${code}`,
    ],
    { encoding: 'utf8' },
  );

describe.runIf(process.versions.v8.startsWith('11.'))('in Node 20', () => {
  // No function grows hot within this budget, so only a module without dynamic tiering is optimised.
  const traced = (code) =>
    run(code, ['--wasm-tiering-budget=2000000000', '--trace-wasm-compilation-times']);

  test("a fit's module has no dynamic tiering", () => {
    expect(traced(FIT)).toContain('using TurboFan');
  });

  test.skipIf(noPublicFiles)("nor has the LAZ decoder's", () => {
    const read = `await readPoints(${JSON.stringify(publicFile('simple.laz'))});`;
    expect(traced(read)).toContain('using TurboFan');
  });

  test.each([[[]], [['--no-wasm-dynamic-tiering']]])('the flags %j are as they were', (flags) => {
    // The tag is a hash of V8's flags.
    const code = `const tag = v8.cachedDataVersionTag(); ${FIT} console.log(tag - v8.cachedDataVersionTag());`;
    expect(run(code, flags).trim()).toBe('0');
  });
});

test('a timer holds the event loop after a fit, and then lets the process end', () => {
  const code = `${FIT} console.log(process.getActiveResourcesInfo().join());`;
  expect(run(code)).toContain('Timeout');
});
