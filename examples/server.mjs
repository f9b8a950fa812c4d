// A static server on loopback, for the examples and the browser tests.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/**
 * Serves a folder, or several as `{ '/prefix/': folder }`, on a free port.
 * Resolves to `{ url, requests, close }`: `url` ends in a slash, and `requests` lists the paths served so far.
 */
export async function serve(folders, { headers } = {}) {
  const mounts = Object.entries(typeof folders === 'string' ? { '/': folders } : folders).sort(
    ([a], [b]) => b.length - a.length,
  );
  const requests = [];
  const server = createServer(async (request, response) => {
    try {
      const path = posix
        .normalize(decodeURIComponent(request.url.split('?')[0]).replaceAll('\\', '/'))
        .replace(/\/$/, '/index.html');
      if (path === '/favicon.ico') return response.writeHead(204).end();
      const [prefix, folder] = mounts.find(([prefix]) => path.startsWith(prefix));
      const body = await readFile(join(folder, path.slice(prefix.length)));
      requests.push(path);
      response
        .writeHead(200, {
          'content-type': TYPES[extname(path)] ?? 'application/octet-stream',
          ...headers,
        })
        .end(body);
    } catch {
      response.writeHead(404).end('Not found');
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/`, requests, close };
}

/** The examples, with the built library and the packages that they name. */
export function serveExamples() {
  const folder = (path) => fileURLToPath(new URL(`..${path}`, import.meta.url));
  const shared = ['/dist/browser/', '/node_modules/three/', '/node_modules/@deck.gl/'];
  return serve({
    '/': folder('/examples/'),
    ...Object.fromEntries(shared.map((path) => [path, folder(path)])),
  });
}
