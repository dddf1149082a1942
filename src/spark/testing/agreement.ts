// How far two sets of predictions are apart.
import { zipSync } from "fflate";
import { Pace } from "../../base/pace.ts";
import { inputsOf } from "../../cells/model-inputs.ts";
import { fit, transform } from "../../testing/running.ts";
import { contentsOf } from "../../testing/tables.ts";
import { readSparkModel, writeSparkModel } from "../model-folder.ts";
import { NEW_ROWS, TRAINING_ROWS } from "./rows.ts";

export const EXACT = 1e-9;
/** Two units in the last place of a float32, since Spark's BLAS may add in another order. */
export const FLOAT = 2 ** -22;

/** As parity/exchange_models.py writes a value: vectors in full, and what JSON lacks as text. */
function plain(value) {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null) return value;
  const full = Array(value.size).fill(0);
  for (const [at, each] of [...value.values].entries()) full[value.indices?.[at] ?? at] = each;
  return plain(full);
}

/** The columns that the stages add to the new rows, and the rows' ids. */
export async function predictionsOf(stages) {
  const given = new Set(NEW_ROWS.schema.map(({ name }) => name));
  const columns = Object.entries(contentsOf(await transform(stages, NEW_ROWS)));
  const added = columns.filter(([name]) => name === "id" || !given.has(name));
  return Object.fromEntries(added.map(([name, values]) => [name, plain(values)]));
}

/** Relative, or absolute for numbers below 1. */
function gapBetween(ours, theirs) {
  if (Array.isArray(ours) && Array.isArray(theirs) && ours.length === theirs.length)
    return Math.max(0, ...ours.map((each, at) => gapBetween(each, theirs[at])));
  if (typeof ours !== "number" || typeof theirs !== "number") return ours === theirs ? 0 : Infinity;
  return Math.abs(ours - theirs) / Math.max(1, Math.abs(theirs));
}

export function gapsBetween(ours, theirs) {
  return Object.entries(ours).map(([name, values]) => [name, gapBetween(values, theirs[name])]);
}

/** Each of our columns that is further from theirs than the tolerance, with its gap. */
export function misses(ours, theirs, tolerance = EXACT) {
  return gapsBetween(ours, theirs).filter(([, gap]) => !(gap <= tolerance));
}

export async function fittedAndSaved(specs, options = {}) {
  const stages = await fit(specs, TRAINING_ROWS);
  const inputs = inputsOf(stages, TRAINING_ROWS);
  return { stages, inputs, ...(await writeSparkModel(stages, { inputs, ...options })) };
}

export function zipped(files, name = "model.zip") {
  return new File([zipSync(Object.fromEntries(files))], name);
}

export function readFiles(files) {
  return readSparkModel(zipped(files), new Pace());
}

/** With `change` applied to the metadata whose path matches. */
export function withMetadata(files, pattern, change) {
  const edited = [...files].map(([path, bytes]) => {
    if (!pattern.test(path) || !/(^|\/)metadata\/part-/.test(path)) return [path, bytes];
    const metadata = JSON.parse(new TextDecoder().decode(bytes));
    return [path, new TextEncoder().encode(JSON.stringify(change(metadata)))];
  });
  return new Map(edited);
}
