// Loads a node with the viewer's own loader, but into a copy. The viewer's nodes will not do: it limits how many load at
// once, evicts them as the camera moves, and never frees one that it has not drawn.
import type { BufferGeometry } from 'three';
import { HyperplanesError } from '../../errors.js';
import type { Points } from '../../types.js';
import { pointsOf } from '../geometry.js';
import { childrenOf, type OctreeNode } from './cloud.js';

type Fetch = (url: string, init?: RequestInit) => Promise<Response>;

/** The members that either library may have. */
interface NodeSource {
  xhrRequest?: Fetch;
  loader: {
    xhrRequest?: Fetch;
    decoder?: { xhrRequest?: Fetch };
    requestManager?: { fetch: Fetch; getUrl(url: string): unknown };
  };
}

interface LoadableNode extends OctreeNode {
  /** Format 1.x. */
  pcoGeometry?: NodeSource;
  /** Format 2.0. */
  octreeGeometry?: NodeSource;
  byteSize?: bigint;
}

/** It holds the arrays themselves, since an eviction strips a geometry of its attributes. */
export interface LoadedNode extends Pick<OctreeNode, 'name' | 'boundingBox'> {
  points: Points;
  count: number;
  children: OctreeNode[];
}

/** A decoder that throws in its worker tells no one. */
const PATIENCE_MS = 120_000;

/** An object that reads as `original` does, and keeps what is written to it. */
function overlay<T extends object>(original: T, members: object): T {
  return Object.create(original, Object.getOwnPropertyDescriptors(members));
}

/** The loaders swallow a failed request, or decode its error page as points. */
function watchedSource(source: NodeSource, fail: (why: string) => void): NodeSource {
  const watched = (owner: object, request?: Fetch): Fetch | undefined =>
    request &&
    ((url, init) =>
      new Promise((resolve) =>
        request.call(owner, url, init).then(
          (response) =>
            response.ok === false ? fail(`HTTP status ${response.status}`) : resolve(response),
          (error) => fail(error?.message ?? String(error)),
        ),
      ));
  const { loader } = source;
  const { decoder, requestManager: manager } = loader;
  return overlay(source, {
    numNodesLoading: 0,
    xhrRequest: watched(source, source.xhrRequest),
    loader: overlay(loader, {
      callbacks: [],
      xhrRequest: watched(loader, loader.xhrRequest),
      decoder: decoder && overlay(decoder, { xhrRequest: watched(decoder, decoder.xhrRequest) }),
      requestManager: manager && {
        getUrl: manager.getUrl.bind(manager),
        fetch: watched(manager, manager.fetch),
      },
    }),
  });
}

function contentsOf(node: OctreeNode): LoadedNode {
  const geometry = node.geometry as BufferGeometry;
  const { normals, ...points } = pointsOf(geometry);
  return {
    name: node.name,
    boundingBox: node.boundingBox,
    // Format 1.x gets normals of zero where the file has none.
    points: normals?.some(Boolean) ? { ...points, normals } : points,
    count: geometry.attributes.position.count,
    children: childrenOf(node),
  };
}

/** `source` is the cloud's `pcoGeometry`. */
export async function loadNode(node: LoadableNode, source: object): Promise<LoadedNode> {
  return contentsOf(node.loaded && node.geometry ? node : await loadCopy(node, source));
}

function loadCopy(node: LoadableNode, source: object): Promise<OctreeNode> {
  const copy = Object.assign(Object.create(Object.getPrototypeOf(node)), node, {
    children: [...node.children],
  }) as LoadableNode;
  let timer: ReturnType<typeof setTimeout>;
  return new Promise<OctreeNode>((resolve, reject) => {
    const fail = (why: string): void =>
      reject(new HyperplanesError('file-access', `Cannot load Potree node ${node.name}: ${why}`));
    timer = setTimeout(fail, PATIENCE_MS, `it was not decoded within ${PATIENCE_MS / 1000} s`);
    copy[copy.pcoGeometry ? 'pcoGeometry' : 'octreeGeometry'] = watchedSource(
      source as NodeSource,
      fail,
    );
    let { numPoints } = copy;
    let loading = false;
    Object.defineProperties(copy, {
      // PotreeConverter 2 can write a count for a node with no bytes, on which the decoders throw.
      numPoints: {
        get: () => (copy.byteSize === 0n ? 0 : numPoints),
        set: (value) => (numPoints = value),
      },
      // What `load` returns may settle long before the points arrive. Every loader clears this last.
      loading: {
        get: () => loading,
        set(value) {
          loading = value;
          if (loading) return;
          if (copy.loaded) resolve(copy);
          else fail('the loader gave up');
        },
      },
    });
    // A failure has been reported above by the time that this rejects.
    Promise.resolve(copy.load()).catch(() => undefined);
    if (!loading) fail('the loader did not start');
  }).finally(() => clearTimeout(timer));
}
