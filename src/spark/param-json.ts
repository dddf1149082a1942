// Params as Spark's metadata spells them.
import { isRecord, sameJson } from "../base/collections.ts";
import { amend, Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { paramsInUse, resolveParams } from "../pipeline/check-params.ts";
import { namesColumn } from "../pipeline/inner-stage.ts";
import type { Param, Values } from "../pipeline/params.ts";
import type { Stage, StageDefinition } from "../pipeline/stage.ts";
import { Double, type Folder } from "./folder-files.ts";
import { asMatrix, asVector, byRows, runsOf } from "./linalg.ts";
import type { SavedFolder } from "./saved-folder.ts";

const WHOLE_NUMBER_LISTS = new Set(["indices", "layers"]);
const VECTORS = /^(scalingVec|initialWeights)$|BoundsOnIntercepts$/;
const MATRICES = /BoundsOnCoefficients$/;

function doublesIn(value: unknown): unknown {
  return Array.isArray(value) ? value.map(doublesIn) : new Double(Number(value));
}

function spelled(name: string, { kind }: Param, value: unknown): unknown {
  if (VECTORS.test(name)) return { type: 1, values: doublesIn(value) };
  if (MATRICES.test(name)) {
    const rows = value as number[][];
    const shape = { numRows: rows.length, numCols: rows[0].length };
    return { class: "matrix", type: 1, ...shape, values: doublesIn(rows.flat()), isTransposed: true };
  }
  return kind.startsWith("number") && !WHOLE_NUMBER_LISTS.has(name) ? doublesIn(value) : value;
}

/** Spark's rules about params that go together ask which were set, so those at their defaults are kept apart. */
export function paramMapsOf({
  definition,
  params,
}: Omit<Stage, "id">): Required<Pick<Folder, "paramMap" | "defaultParamMap">> {
  const maps = { paramMap: {} as Values, defaultParamMap: {} as Values };
  for (const [name, value] of Object.entries(params)) {
    const spec = definition.params[name];
    if (value === undefined || (value === "" && spec.default === "")) continue;
    const isDefault = name !== "seed" && !namesColumn(spec) && sameJson(value, spec.default);
    maps[isDefault ? "defaultParamMap" : "paramMap"][name] = spelled(name, spec, value);
  }
  return maps;
}

/** Reads "Inf", "-Infinity" and "NaN", in lists at any depth. */
export function withNumbers(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withNumbers);
  const isSpelled = typeof value === "string" && /^(-?Inf(inity)?|NaN)$/.test(value);
  return isSpelled ? Number(value.replace(/Inf$/, "Infinity")) : value;
}

function understood({ kind }: Param, value: unknown): unknown {
  if (!kind.startsWith("number")) return value;
  if (!isRecord(value)) return withNumbers(value);
  const record = { ...value, values: withNumbers(value.values) };
  if (value.class !== "matrix") return [...asVector(record)];
  const matrix = asMatrix(record);
  return runsOf(byRows(matrix), matrix.rowCount).map((row) => [...row]);
}

/** PySpark's own seeds have 64 bits. A fitted model draws nothing, so it does without. */
export function isLongSeed(name: string, value: unknown): boolean {
  return name === "seed" && typeof value === "number" && !Number.isSafeInteger(value);
}

/**
 * A param that Kindling lacks is refused if it was set. One left at Spark's default changes nothing, and
 * those that hold what was `learned` are the codec's.
 */
export function savedParams(
  definition: StageDefinition,
  folder: SavedFolder,
  more: Values = {},
  learned: string[] = [],
): Values {
  const lacking = Object.keys(folder.metadata.paramMap).find(
    (name) => !Object.hasOwn(definition.params, name) && !learned.includes(name),
  );
  if (lacking !== undefined)
    throw new Problem(
      `${folder.path}metadata sets the param ${quote(lacking)}, which Kindling's ${definition.name} lacks.`,
      "Clear that param in Spark, and save the model again.",
    );
  const saved = Object.entries(folder.params)
    .filter(([name, value]) => Object.hasOwn(definition.params, name) && !isLongSeed(name, value))
    .map(([name, value]) => [name, understood(definition.params[name], value)]);
  const given: Values = { ...Object.fromEntries(saved), ...more };
  const inUse = paramsInUse(definition.params, given).map(([name]) => [name, given[name]]);
  try {
    return resolveParams(definition, Object.fromEntries(inUse), folder.metadata.uid);
  } catch (error) {
    throw amend(error, ({ message }) => ({
      message: `${folder.path}metadata: ${message}`,
      advice: "Change that param in Spark, and save the model again.",
      fixes: [],
    }));
  }
}
