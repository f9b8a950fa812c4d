// The Chromium on PATH (or in $CHROMIUM), and a static server on loopback.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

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

/** The first of `programs` on PATH, unless the variable of that `name`, in capitals, has a path. */
export function findBrowser(name, programs) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = programs.flatMap((program) => folders.map((folder) => join(folder, program)));
  const variable = name.toUpperCase();
  const found = process.env[variable] ?? paths.find(existsSync);
  if (!found)
    throw new Error(
      `The browser tests need ${name}: put it on PATH, or set ${variable} to its path.`,
    );
  return found;
}

/** A headless browser with WebGL 2 and, unless `webgpu` is false, a WebGPU adapter. Both are SwiftShader. */
export function launch({ webgpu = true } = {}) {
  return chromium.launch({
    executablePath: findBrowser('Chromium', ['chromium', 'chromium-browser', 'google-chrome']),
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
