import { once } from 'node:events';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { buildViewer } from '../../scripts/build-viewer.mjs';
import { serveViewer } from '../../src/cli/view-server.js';
import { useCommand } from './support.js';

const { at, home, run, start } = useCommand();
const site = join(home, 'viewer');
const POINTS = 'x,y\n0,0\n1,1\n2,2\n';

beforeAll(async () => {
  await buildViewer(site);
  writeFileSync(at('scan.csv'), POINTS);
  writeFileSync(at('other.csv'), 'not for the page');
});

async function view(line) {
  const started = start(`view ${line}`);
  onTestFinished(() => started.child.kill());
  const url = new URL(String((await once(started.child.stdout, 'data'))[0]));
  // Unlike fetch, this sends the path and the Host header as they are given.
  const respond = async (path, options) =>
    (
      await once(
        request({ host: url.hostname, port: url.port, path, ...options }).end(),
        'response',
      )
    )[0];
  async function ask(path, options) {
    const response = await respond(path, options);
    return {
      status: response.statusCode,
      headers: response.headers,
      body: String(Buffer.concat(await response.toArray())),
    };
  }
  return { ...started, url, respond, ask };
}

test('it serves the page, its assets and the file', async () => {
  const { url, ask } = await view('scan.csv');
  expect(url.hostname).toBe('127.0.0.1');
  expect((await ask('/?sample=room')).body).toContain('name="served-file" content="scan.csv"');
  expect(await ask('/file')).toMatchObject({
    status: 200,
    body: POINTS,
    headers: { 'cross-origin-resource-policy': 'same-origin' },
  });
  expect(await ask('/file', { method: 'HEAD' })).toMatchObject({
    body: '',
    headers: { 'content-length': String(POINTS.length) },
  });
  for (const path of [
    '/main.js',
    '/worker.js',
    ...readdirSync(join(site, 'chunks')).map((name) => `/chunks/${name}`),
  ]) {
    expect(await ask(path)).toMatchObject({
      status: 200,
      headers: { 'content-type': 'text/javascript; charset=utf-8' },
    });
  }
});

test('it serves nothing else, and only under its own name', async () => {
  const { url, ask } = await view('scan.csv');
  for (const path of [
    '/other.csv',
    '/scan.csv',
    '/../cli.mjs',
    '/%2e%2e/cli.mjs',
    '/file/../other.csv',
    '/chunks/',
    '/%',
    at('other.csv'),
  ]) {
    expect((await ask(path)).status, path).toBe(404);
  }
  for (const host of ['example.test', `localhost.example.test:${url.port}`])
    expect((await ask('/file', { headers: { host } })).status).toBe(403);
  expect((await ask('/file', { headers: { host: 'localhost:9000' } })).status).toBe(200);
  expect((await ask('/file', { method: 'PUT' })).status).toBe(405);
});

test('it serves several files, and names them in order', async () => {
  writeFileSync(at('a,b.csv'), 'x,y\n5,5\n');
  const { ask } = await view('scan.csv a,b.csv');
  expect((await ask('/')).body).toContain('content="scan.csv,a%2Cb.csv"');
  expect([(await ask('/file')).body, (await ask('/file/1')).body]).toEqual([POINTS, 'x,y\n5,5\n']);
  expect((await ask('/file/2')).status).toBe(404);
});

test('it listens on loopback only', async () => {
  const server = await serveViewer(site, 0);
  onTestFinished(() => server.close());
  expect(server.address().address).toBe('127.0.0.1');
});

test('with no file there is none to fetch', async () => {
  const { ask } = await view('');
  expect((await ask('/')).body).toContain('name="served-file" content=""');
  expect((await ask('/file')).status).toBe(404);
});

test("a file's name stays text, and a file that has gone is explained", async () => {
  const name = '"><b>$&.csv';
  writeFileSync(at(name), POINTS);
  const { ask } = await view(name);
  expect(
    decodeURIComponent(
      /name="served-file" content="([^"<>]*)" \/>\n/.exec((await ask('/')).body)[1],
    ),
  ).toBe(name);
  rmSync(at(name));
  expect(await ask('/file')).toMatchObject({
    status: 404,
    body: `Cannot read ${name}: no such file or directory.`,
  });
});

test('Ctrl-C ends it cleanly, also in the middle of a transfer', async () => {
  writeFileSync(at('large.ply'), Buffer.alloc(64 << 20));
  const { child, ended, url, respond } = await view('large.ply');
  const unread = (await respond('/file')).on('error', () => {});
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    code: 0,
    stdout: `${url}\n`,
    stderr: 'The viewer is at that address. Ctrl-C stops it.\n',
  });
  unread.destroy();
});

test("a user's mistakes have their exit codes", async () => {
  const { url } = await view('');
  const cases = [
    ['missing.laz', 4, /missing\.laz: no such file/],
    ['scan.csv missing.laz', 4, /missing\.laz: no such file/],
    ['.', 4, /not a regular file/],
    ['-', 2, /standard input/],
    ['--port 70000', 2, /0 to 65535/],
    [`--port ${url.port}`, 2, /is in use/],
  ];
  for (const [line, code, message] of cases)
    expect(await run(`view ${line}`)).toMatchObject({
      code,
      stderr: expect.stringMatching(message),
    });
});
