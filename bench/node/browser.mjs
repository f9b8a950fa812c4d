// The suite as a page on loopback, and a headless browser to drive it.
import { dirname } from 'node:path';
import { serve } from '../../examples/server.mjs';
import { findBrowser } from '../../scripts/find-browser.mjs';
import { benchPath, bundle } from './bundle.mjs';

/** An isolated page gets a finer clock. */
const ISOLATED = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};
/** These force no adapter, so a real GPU is taken where there is one. The developer features give its name and unrounded timestamps. */
const FLAGS = [
  '--enable-unsafe-webgpu',
  '--enable-webgpu-developer-features',
  '--enable-gpu',
  '--disable-quic',
];

export async function servePage(plan) {
  const script = await bundle('page/page.mjs', 'page.js', {
    platform: 'browser',
    define: { 'globalThis.PLAN': JSON.stringify(plan) },
  });
  return serve({ '/': benchPath('page'), '/built/': dirname(script) }, { headers: ISOLATED });
}

export async function runInChrome(plan, onSection) {
  const { chromium } = await import('playwright-core');
  const executablePath = findBrowser('Chromium');
  // On macOS and Windows, Chrome is not on PATH, and Playwright knows where it is.
  const browser = await chromium
    .launch({ args: FLAGS, ...(executablePath ? { executablePath } : { channel: 'chrome' }) })
    .catch((error) => {
      throw new Error(
        `Chromium did not start. Put it on PATH, set CHROMIUM to its path, or use --serve.\n${error.message.split('\n')[0]}`,
      );
    });
  let server;
  try {
    server = await servePage(plan);
    const page = await browser.newPage();
    await page.exposeFunction('onSection', onSection);
    await page.goto(server.url);
    return await page.evaluate(() => globalThis.runBenchmark());
  } finally {
    await browser.close();
    await server?.close();
  }
}
