// Runs a module in the Firefox on PATH (or in $FIREFOX). Playwright cannot open a page in Firefox ESR, so the page reports by itself.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { needBrowser, root, serve } from './support.js';

const pageFor = (module, inbox) => `<!doctype html><script type="module">
const body = await import('/${module}')
  .then(async ({ default: run }) => ({ value: await run() }))
  .catch((error) => ({ error: error + '\\n' + error.stack }));
fetch('${inbox}', { method: 'POST', mode: 'no-cors', body: JSON.stringify(body) });
</script>`;

const preferencesFor = (proxyPort) =>
  Object.entries({
    'dom.webgpu.enabled': true,
    // Software adapters are on that list.
    'gfx.webgpu.ignore-blocklist': true,
    // Firefox's own requests end at the inbox, which refuses them.
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': proxyPort,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': proxyPort,
    'network.proxy.allow_bypass': false,
    'network.proxy.failover_direct': false,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
  })
    .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`)
    .join('\n');

/** `module` is a path in the checkout. Resolves to what its default export does. */
export async function runInFirefox(module) {
  const program = needBrowser('Firefox');
  const inbox = createServer().listen(0, '127.0.0.1');
  await once(inbox, 'listening');
  const { port } = inbox.address();
  const page = Buffer.from(pageFor(module, `http://127.0.0.1:${port}/`));
  const server = await serve({ '/': root, '/page/': new Map([['index.html', page]]) });
  const profile = mkdtempSync(join(tmpdir(), 'hyperplanes-firefox-'));
  writeFileSync(join(profile, 'user.js'), preferencesFor(port));
  const flags = ['--headless', '--no-remote', '--profile', profile, `${server.url}page/`];
  const firefox = spawn(program, flags, {
    stdio: 'ignore',
    detached: true,
    env: { ...process.env, HOME: profile },
  });
  const closed = once(firefox, 'close');
  onTestFinished(async () => {
    // The whole group, as the program may be a script that starts the browser.
    if (firefox.exitCode === null && !firefox.signalCode) process.kill(-firefox.pid, 'SIGKILL');
    await closed;
    inbox.close().closeAllConnections();
    await server.close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  });
  const report = new Promise((resolve) =>
    inbox.on('request', (request, response) => {
      if (request.url === '/') resolve(json(request).finally(() => response.end()));
      else response.writeHead(403).end();
    }),
  );
  const { value, error } = await Promise.race([
    report,
    closed.then(() => ({ error: 'Firefox ended before the page reported' })),
  ]);
  if (error) throw new Error(error);
  return value;
}
