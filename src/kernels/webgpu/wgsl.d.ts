// See shaders/plugin.mjs.
declare module '*.wgsl' {
  const source: (parameters: Record<string, number | boolean | string>) => string;
  export default source;
}
