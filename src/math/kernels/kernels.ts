import dataUrl from "./kernels.wasm?url&inline";

/** A place in the kernels' memory. Where a kernel allows it, 0 stands for none. */
export type Address = number;

/** The functions of `assembly/`, where each is described. */
export interface Kernels {
  memory: WebAssembly.Memory;
  firstFreeAddress(): Address;
  log(value: number): number;
  sumHistogram(
    bins: Address,
    binBytes: number,
    width: number,
    rows: Address,
    rowCount: number,
    labels: Address,
    weights: Address,
    counts: Address,
    features: Address,
    featureCount: number,
    histogram: Address,
    stride: number,
  ): void;
  sumClassHistogram(...inputs: [...Parameters<Kernels["sumHistogram"]>, classCount: number]): void;
  sumScreen(
    bins: Address,
    width: number,
    rows: Address,
    rowCount: number,
    labels: Address,
    counts: Address,
    screen: Address,
    stride: number,
  ): number;
  subtractScreen(parent: Address, child: Address, byteCount: number): void;
  shortlistFeatures(
    screen: Address,
    stride: number,
    width: number,
    binCounts: Address,
    isCategorical: Address,
    minRows: number,
    slack: number,
    always: number,
    merits: Address,
    order: Address,
    shortlist: Address,
  ): number;
  listAllRows(rows: Address, rowCount: number): void;
  findBestSplit(
    histogram: Address,
    stride: number,
    features: Address,
    featureCount: number,
    binCounts: Address,
    isCategorical: Address,
    isRoot: boolean,
    minRows: number,
    minWeight: number,
    minGain: number,
    running: Address,
    order: Address,
    result: Address,
  ): void;
  partitionRows(
    bins: Address,
    binBytes: number,
    width: number,
    feature: number,
    rows: Address,
    rowCount: number,
    goesLeft: Address,
    spare: Address,
  ): number;
  addLeafValue(scores: Address, rows: Address, rowCount: number, value: number): void;
  pseudoResiduals(
    labels: Address,
    scores: Address,
    rowCount: number,
    isAbsolute: boolean,
    out: Address,
  ): void;
  logisticResiduals(labels: Address, scores: Address, rowCount: number, out: Address): void;
  addToEquations(
    factors: Address,
    stride: number,
    others: Address,
    weights: Address,
    targets: Address,
    count: number,
    matrix: Address,
    right: Address,
  ): void;
  solveEquations(
    matrix: Address,
    right: Address,
    rank: number,
    stride: number,
    ridge: number,
    out: Address,
  ): boolean;
  toCategories(values: Address, rowCount: number, count: number): void;
  addTreeValues(
    root: Address,
    depth: number,
    weight: number,
    valueCount: number,
    rowCount: number,
    places: Address,
    sums: Address,
  ): void;
}

let compiled: WebAssembly.Module | undefined;

/** The module is inlined, so it loads alike in Node, in a worker and from a file on disk. */
export function instantiateKernels(): Kernels {
  if (!compiled) {
    const binary = atob(dataUrl.slice(dataUrl.indexOf(",") + 1));
    compiled = new WebAssembly.Module(Uint8Array.from(binary, (character) => character.charCodeAt(0)));
  }
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
}
