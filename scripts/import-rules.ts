/** A folder of the engine may import only those before it. */
const ENGINE_LAYERS = [
  "base",
  "table",
  "math",
  "stats",
  "formats",
  "query",
  "viewing",
  "charts",
  "pipeline",
  "trees",
  "stages",
  "evaluation",
  "tuning",
  "insight",
  "spark",
  "cells",
  "notebook",
  "pyspark",
  "cluster",
];

const MAY_IMPORT: Record<string, string[]> = {
  app: ["app", "workers", "src"],
  cli: ["cli", "workers", "src", "package.json"],
  workers: ["workers", "src"],
  src: ["src"],
};

export const CHECKED_FOLDERS = Object.keys(MAY_IMPORT);

/** Libraries that need neither a page nor Node. */
const ENGINE_LIBRARIES = [
  "@e965/xlsx",
  "@noble/hashes/sha2.js",
  "apache-arrow",
  "apache-arrow/ipc/metadata/file",
  "apache-arrow/ipc/metadata/message",
  "fastest-levenshtein",
  "fflate",
  "hyparquet",
  "hyparquet-compressors",
  "hyparquet-writer",
  "hyparquet/src/column.js",
  "hyparquet/src/datapage.js",
  "ml-matrix",
  "zod",
];
const STDLIB = /^@stdlib\/(math-base-special|stats)-/;

/** Why `file` may not import the library, or null if it may. Paths are from the root, with slashes. */
export function libraryFault(file: string, library: string): string | null {
  if (file.startsWith("src/") && !ENGINE_LIBRARIES.includes(library) && !STDLIB.test(library))
    return "the engine must run alike in a worker and in Node";
  const runsInNode = file.startsWith("cli/") || file.startsWith("workers/node/");
  return library.startsWith("node:") && !runsInNode ? "this file runs in the browser" : null;
}

/** Why `file` may not import the project's file `target`, or null if it may. */
export function fileFault(file: string, target: string): string | null {
  const [top, layer] = file.split("/");
  const [targetTop, targetLayer] = target.split("/");
  if (!MAY_IMPORT[top].includes(targetTop)) return `${top} may not import ${targetTop}`;
  if (target.includes("/testing/")) return "only tests may import testing";
  if (top !== "src") return null;
  const unplaced = [layer, targetLayer].find((name) => !ENGINE_LAYERS.includes(name));
  if (unplaced) return `src/${unplaced} has no place among the layers in scripts/import-rules.ts`;
  return ENGINE_LAYERS.indexOf(targetLayer) > ENGINE_LAYERS.indexOf(layer)
    ? `${layer} may not import ${targetLayer}`
    : null;
}
