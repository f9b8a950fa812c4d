// WebGPU's flags, as numbers: in Node the `GPUBufferUsage` globals do not exist unless the program installs them.
export const MAP_READ = 0x1;
export const COPY_SRC = 0x4;
export const COPY_DST = 0x8;
export const VERTEX = 0x20;
export const UNIFORM = 0x40;
export const STORAGE = 0x80;
export const QUERY_RESOLVE = 0x200;
/** COPY_SRC, COPY_DST, TEXTURE_BINDING and STORAGE_BINDING. */
export const TEXTURE_USAGE = 0x1 | 0x2 | 0x4 | 0x8;
export const COMPUTE_STAGE = 0x4;
