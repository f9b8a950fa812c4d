/** The build embeds the file's bytes in a chunk of their own. */
declare module 'laz-perf/lib/laz-perf.wasm' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
