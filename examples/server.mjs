// A static server on loopback, for the examples and the browser tests.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { potreeMounts } from './potree/clouds.mjs';

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** What a Range header of the form `bytes=first-last` asks for. Any other gets the whole. */
function partOf(body, header = '') {
  const [first, last] = /^bytes=(\d+)-(\d+)$/.exec(header)?.slice(1).map(Number) ?? [];
  const part = body.subarray(first, last + 1);
  if (part.length === 0) return { status: 200, part: body };
  const range = `bytes ${first}-${first + part.length - 1}/${body.length}`;
  return { status: 206, part, range: { 'content-range': range } };
}

/**
 * Serves a folder, or several as `{ '/prefix/': folder }`, on a free port. A Map of Buffers by name can stand for a folder.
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
      const name = path.slice(prefix.length);
      const body = folder.get ? folder.get(name) : await readFile(join(folder, name));
      if (!body) throw new Error(`No ${name}`);
      requests.push(path);
      const { status, part, range } = partOf(body, request.headers.range);
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      response.writeHead(status, { 'content-type': type, ...range, ...headers }).end(part);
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
  const shared = [
    '/dist/browser/',
    '/node_modules/three/',
    '/node_modules/@deck.gl/',
    '/node_modules/potree-core/',
  ];
  return serve({
    '/': folder('/examples/'),
    ...potreeMounts(),
    ...Object.fromEntries(shared.map((path) => [path, folder(path)])),
  });
}
