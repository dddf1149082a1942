// AssemblyScript. Kernels allocate nothing: every `usize` is an address in memory that the caller laid out.
export { addLeafValue, pseudoResiduals } from "./boosting";
export { sumHistogram } from "./histogram";
export { listAllRows, partitionRows } from "./partition";
export { addTreeValues, toCategories } from "./predict";
export { shortlistFeatures, subtractScreen, sumScreen } from "./screen";
export { findBestSplit } from "./split";
