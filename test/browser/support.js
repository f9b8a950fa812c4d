// The Chromium on PATH (or in $CHROMIUM), and a static server on loopback.
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { findBrowser } from '../../scripts/find-browser.mjs';

export { serve } from '../../examples/server.mjs';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
// With the first flag alone there is an adapter, but drawing to a WebGPU canvas loses the device.
const WEBGPU = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
];
const WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
// Painting the page itself through SwiftShader is many times slower than on the processor.
const PLAIN_PAINT = ['--disable-gpu-compositing', '--disable-gpu-rasterization'];

export function needBrowser(name) {
  const found = findBrowser(name);
  if (!found)
    throw new Error(
      `The browser tests need ${name}: put it on PATH, or set ${name.toUpperCase()} to its path.`,
    );
  return found;
}

/** A headless browser with WebGL 2 and, unless `webgpu` is false, a WebGPU adapter. Both are SwiftShader. */
export function launch({ webgpu = true } = {}) {
  return chromium.launch({
    executablePath: needBrowser('Chromium'),
    args: [...QUIET, ...WEBGL, ...(webgpu ? WEBGPU : PLAIN_PAINT)],
  });
}

/** Opens `url`. `problems` gathers uncaught errors, console errors and WebGPU's validation messages. */
export async function openPage(browser, url, options) {
  const page = await browser.newPage({ viewport: { width: 900, height: 600 }, ...options });
  page.setDefaultTimeout(90_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    if (message.type() === 'error' || /While (calling|validating|encoding)/.test(message.text()))
      problems.push(message.text());
  });
  await page.goto(url);
  return { page, problems };
}
