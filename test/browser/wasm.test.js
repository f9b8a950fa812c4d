// The entry that brings the compiled code to a page.
/* global load */
import { expect, test } from 'vitest';
import { useLibraryPage } from './library-page.js';

const library = useLibraryPage();

test.each([
  ['runs as WebAssembly', "script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'", true],
  ['runs as JavaScript where that is forbidden', "script-src 'self' 'unsafe-inline'", false],
])('hyperplanes/wasm gives the same fit, and %s', async (_, policy, isCompiled) => {
  const seen = await library.page.evaluate(async (content) => {
    const httpEquiv = 'Content-Security-Policy';
    document.head.append(Object.assign(document.createElement('meta'), { httpEquiv, content }));
    let instances = 0;
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(...rest) {
        super(...rest);
        instances++;
      }
    };
    // In a task of the page's own, to which its policy applies.
    await new Promise((resolve) => setTimeout(resolve));
    const [plain, wasm, { house }] = await Promise.all(
      ['hyperplanes', 'hyperplanes/wasm', '/examples/house.js'].map(load),
    );
    const labels = [];
    for (const { fit } of [plain, wasm]) labels.push([...(await fit(house(20))).labels]);
    const names = [plain, wasm].map((entry) => Object.keys(entry));
    return {
      instances,
      labels,
      names,
      sameError: plain.HyperplanesError === wasm.HyperplanesError,
    };
  }, policy);
  expect(seen.instances > 0).toBe(isCompiled);
  expect(seen.labels[1]).toEqual(seen.labels[0]);
  expect(Math.max(...seen.labels[0])).toBe(6);
  expect(seen.names[1]).toEqual(seen.names[0]);
  expect(seen.sameError).toBe(true);
});
