// Binaryen takes a quarter off the module. V8 compiles it during a process's first fit, in a time that goes by its size.
import binaryen from 'binaryen';

const { BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, SIMD128 } = binaryen.Features;

export function optimised(binary) {
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(0);
  // calls.mjs has chosen what to inline.
  binaryen.setOneCallerInlineMaxSize(0);
  binaryen.setFlexibleInlineMaxSize(0);
  // The functions keep their names.
  binaryen.setDebugInfo(true);
  const module = binaryen.readBinary(binary);
  try {
    module.setFeatures(BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | SIMD128);
    module.optimize();
    return module.emitBinary();
  } finally {
    module.dispose();
  }
}
