// Pieces of questions about pipelines.
import { RENTAL_FEATURES } from "../../src/testing/tables.ts";

export const stage = (id, name, params) => ({ id, stage: name, params });
export const assemble = (inputCols, more = {}) =>
  stage("assemble", "VectorAssembler", { inputCols, outputCol: "raw", ...more });
export const index = (params) =>
  stage("index", "VectorIndexer", { inputCol: "raw", outputCol: "features", ...params });
export const FEATURES = [assemble(RENTAL_FEATURES), index({ maxCategories: 4 })];

export function pipeline(stages, train, test, columns, more = {}) {
  return { kind: "pipeline", stages, train, test, columns, ...more };
}

export function forEach(param, values, ask) {
  return Object.fromEntries(values.map((value) => [`${param} ${value}`, ask({ [param]: value })]));
}

export const sparse = (size, indices, values) => ({ size, indices, values });
export const dense = (...values) => ({ size: values.length, indices: null, values });

/** Makes questions on what one stage learns. `more` may have `only`, and `within` where Spark cannot be followed to 1e-9. */
export function learnedBy(name, train, test, columns, base = {}) {
  return (params = {}, more = {}) => ({
    kind: "learned",
    stages: [stage("learn", name, { ...base, ...params })],
    train,
    test,
    columns,
    ...more,
  });
}
