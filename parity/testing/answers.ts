import { readFileSync } from "node:fs";
import { readNumbers } from "./questions.ts";

const EXACT = 1e-9;

export function recordedAnswers(topic) {
  const { spark, answers } = JSON.parse(
    readFileSync(new URL(`../answers/${topic}.json`, import.meta.url), "utf8"),
    readNumbers,
  );
  if (spark !== "4.3.0") throw new Error(`The answers on ${topic} are from Spark ${spark}.`);
  return answers;
}

/** Spark's answer, with each number replaced by ours where the two agree, so that a failure shows only the others. */
export function tolerant(ours, theirs, within = EXACT) {
  if (typeof theirs === "number")
    return typeof ours === "number" && Math.abs(ours - theirs) <= within * Math.max(1, Math.abs(theirs))
      ? ours
      : theirs;
  if (Array.isArray(theirs)) return theirs.map((item, index) => tolerant(ours?.[index], item, within));
  if (theirs === null || typeof theirs !== "object") return theirs;
  return Object.fromEntries(
    Object.entries(theirs).map(([key, value]) => [key, tolerant(ours?.[key], value, within)]),
  );
}
