// Serves the viewer and the files that were named, to this machine only. No part of a URL is ever used as a path.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { basename, extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { accessError } from '../io/node/destination.js';

export const LOOPBACK = '127.0.0.1';

/** A page elsewhere can point its own name at 127.0.0.1, but its requests then carry that name. Any port passes, for SSH tunnels. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

const HEADERS = new Map([
  ['Cache-Control', 'no-store'],
  ['Content-Security-Policy', "frame-ancestors 'none'"],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['X-Content-Type-Options', 'nosniff'],
]);

type Assets = Map<string, { type: string; text: string }>;

function loadAssets(site: string, files: string[]): Assets {
  const assets: Assets = new Map();
  try {
    for (const name of readdirSync(site, { recursive: true, encoding: 'utf8' })) {
      const type = TYPES[extname(name)];
      if (!type) continue;
      const text = readFileSync(join(site, name), 'utf8');
      if (name !== 'index.html') assets.set(`/${name.replaceAll(sep, '/')}`, { type, text });
      else
        assets.set('/', {
          type,
          text: text.replace(
            /(?<=name="served-file" content=")/,
            files.map((file) => encodeURIComponent(basename(file))).join(),
          ),
        });
    }
  } catch (error) {
    throw accessError(error, 'read', `the viewer in ${site}`);
  }
  return assets;
}

function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(message);
}

/** Opens the file anew each time, so that reloading the page shows its changes. */
async function sendFile(
  file: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const handle = await open(file);
  try {
    response.writeHead(200, {
      'Content-Type': 'application/octet-stream',
      'Content-Length': (await handle.stat()).size,
    });
    if (request.method === 'HEAD') response.end();
    else
      await pipeline(
        handle.createReadStream({ autoClose: false, highWaterMark: 1 << 20 }),
        response,
      );
  } finally {
    await handle.close();
  }
}

/** `site` is the folder of the built viewer. Port 0 takes any free one. */
export async function serveViewer(site: string, port: number, ...files: string[]): Promise<Server> {
  const assets = loadAssets(site, files);
  const served = new Map(files.map((file, k) => [k ? `/file/${k}` : '/file', file]));
  const server = createServer((request, response) => {
    for (const [name, value] of HEADERS) response.setHeader(name, value);
    if (!OWN_HOST.test(request.headers.host ?? ''))
      return refuse(response, 403, `Open the viewer at ${LOOPBACK} or localhost.`);
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return refuse(response.setHeader('Allow', 'GET, HEAD'), 405, 'Only GET and HEAD.');
    const [path] = (request.url ?? '').split('?');
    const [asset, file] = [assets.get(path), served.get(path)];
    if (asset) response.writeHead(200, { 'Content-Type': asset.type }).end(asset.text);
    else if (file === undefined) refuse(response, 404, 'Not found.');
    else {
      sendFile(file, request, response).catch((error) => {
        if (response.headersSent) response.destroy();
        else refuse(response, 404, (accessError(error, 'read', basename(file)) as Error).message);
      });
    }
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  return server;
}
