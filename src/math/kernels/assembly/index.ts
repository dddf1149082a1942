// AssemblyScript. Kernels allocate nothing: every `usize` is an address in memory that the caller laid out.
export { addLeafValue, logisticResiduals, pseudoResiduals } from "./boosting";
export { sumClassHistogram } from "./class-histogram";
export { addToEquations, solveEquations } from "./factors";
export { sumHistogram } from "./histogram";
export { listAllRows, partitionRows } from "./partition";
export { addTreeValues, toCategories } from "./predict";
export { shortlistFeatures, subtractScreen, sumScreen } from "./screen";
export { findBestSplit } from "./split";

/** Below it lie the tables of `log` and `exp`. */
export function firstFreeAddress(): usize {
  return __heap_base;
}

/** Nearly always rounded correctly, as the JVM's is. JavaScript's is often one bit off, which would break ties otherwise. */
export function log(value: f64): f64 {
  return Math.log(value);
}
