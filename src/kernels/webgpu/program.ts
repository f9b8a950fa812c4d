// A compiled shader, whose bindings go by the names that its source gives them.
import { quadsFor } from '../cloud.js';
import { COMPUTE_STAGE } from './flags.js';

export type ShaderParameters = Record<string, number | boolean>;

export interface Shader {
  /** For error messages and timings. */
  name: string;
  /** An imported .wgsl file, with one entry point and everything in group 0. */
  source: (parameters: ShaderParameters) => string;
  parameters: ShaderParameters;
}

/** One that is built on shaders/lib/vector.wgsl. */
export const shaderFor = (
  dim: number,
  name: string,
  source: Shader['source'],
  more?: ShaderParameters,
): Shader => ({ name, source, parameters: { dim, quads: quadsFor(dim), ...more } });

export interface Program {
  pipeline: GPUComputePipeline;
  layout: GPUBindGroupLayout;
  slots: (GPUBindGroupLayoutEntry & { name: string })[];
}

const DECLARATION = /@binding\((\d+)\) ?var(?:<(.+?)>)? ?(\w+): ?(\w+)(?:<(\w+)(, read_write)?)?/g;

function slotKind(
  [, , space, , type, format, isAlsoRead]: RegExpMatchArray,
  readsStorage: boolean,
): Partial<GPUBindGroupLayoutEntry> {
  if (space === 'uniform') return { buffer: { type: 'uniform' } };
  if (space)
    return { buffer: { type: space.endsWith('read_write') ? 'storage' : 'read-only-storage' } };
  if (type === 'texture_storage_2d')
    return {
      storageTexture: {
        format: format as GPUTextureFormat,
        access: isAlsoRead ? 'read-write' : 'write-only',
      },
    };
  // One of the two aliases of shaders/lib/words.wgsl.
  return readsStorage
    ? {
        storageTexture: {
          format: type === 'Words' ? 'r32uint' : 'rgba32uint',
          access: 'read-only',
        },
      }
    : { texture: { sampleType: 'uint' } };
}

export async function compile(
  device: GPUDevice,
  { name: label, source, parameters }: Shader,
  readsStorage: boolean,
): Promise<Program> {
  const code = source({ ...parameters, readsStorage });
  // An automatic layout would drop whichever bindings a variant happens not to use.
  const slots = [...code.matchAll(DECLARATION)].map((declaration) => ({
    name: declaration[3],
    binding: Number(declaration[1]),
    visibility: COMPUTE_STAGE,
    ...slotKind(declaration, readsStorage),
  }));
  const layout = device.createBindGroupLayout({ label, entries: slots });
  const pipeline = await device.createComputePipelineAsync({
    label,
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    compute: { module: device.createShaderModule({ label, code }) },
  });
  return { pipeline, layout, slots };
}
