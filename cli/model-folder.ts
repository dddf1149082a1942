// Puts the folder of a saved model on disk.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { attempt, Problem } from "../src/base/problem.ts";
import { isClutter } from "../src/formats/archive/members.ts";
import { causeOf } from "./files.ts";

/** All that Spark puts at the top of a model's folder. */
const MODEL_PARTS =
  /^(metadata|stages|data|treesMetadata|(user|item)Factors|oldModel|classifier|model_\d+|bestModel|estimator|evaluator|subModels|epm_\w+)$/;

function isEmptyOrModel(folder: string): boolean {
  const names = readdirSync(folder);
  if (names.length === 0) return true;
  if (!names.every((name) => MODEL_PARTS.test(name) || name === ".DS_Store")) return false;
  return readdirSync(join(folder, "metadata"))
    .filter((name) => !isClutter(name))
    .some((name) => readFileSync(join(folder, "metadata", name), "utf8").includes('"sparkVersion"'));
}

export function requireReplaceable(path: string): void {
  const target = resolve(path);
  if (!existsSync(target) || attempt(() => isEmptyOrModel(target)).value) return;
  const what = statSync(target).isDirectory() ? "a folder that holds more than a saved model" : "a file";
  throw new Problem(`${path}: There is ${what} there already.`, "Choose another name, or remove it first.");
}

/** Writes beside the target and then renames, so that a failure half-way leaves an older model whole. */
export function writeModelFolder(path: string, files: Map<string, Uint8Array>): void {
  requireReplaceable(path);
  const target = resolve(path);
  const [draft, older] = ["part", "old"].map((ending) => `${target}.${process.pid}.${ending}`);
  try {
    mkdirSync(draft);
    for (const [name, bytes] of files) {
      mkdirSync(dirname(join(draft, name)), { recursive: true });
      writeFileSync(join(draft, name), bytes);
    }
    if (existsSync(target)) renameSync(target, older);
    renameSync(draft, target);
  } catch (error) {
    if (existsSync(older)) renameSync(older, target);
    if (existsSync(draft)) rmSync(draft, { recursive: true });
    throw new Problem(`${path}: It cannot be written: ${causeOf(error)}.`, "Try another path.");
  }
  rmSync(older, { recursive: true, force: true });
}
