// Every stage's model, from Kindling to a real Spark and back, in one start of Spark.
import { beforeAll, describe, expect, test } from "vitest";
import { exchange } from "../parity/testing/exchanged-models.ts";
import { Pace } from "../src/base/pace.ts";
import { fittedFromSpark } from "../src/spark/model-folder.ts";
import {
  EXACT,
  fittedAndSaved,
  FLOAT,
  gapsBetween,
  misses,
  predictionsOf,
  readFiles,
} from "../src/spark/testing/agreement.ts";
import { PIPELINES, REPAIRED, TUNED } from "../src/spark/testing/cases.ts";
import { TRAINING_ROWS } from "../src/spark/testing/rows.ts";
import { expectSoundModel } from "../src/spark/testing/soundness.ts";
import { resolveStage } from "../src/stages/registry.ts";
import { IS_QUICK, sparkPython } from "./python.ts";

const OURS = { ...PIPELINES, ...REPAIRED };
const SAVED_HERE = IS_QUICK ? ["common", "labels"] : Object.keys(OURS);
const FITTED_THERE = IS_QUICK ? ["common"] : Object.keys({ ...PIPELINES, ...TUNED });
/** Spark's model from em starts each document at random, and stops within 1e-3, so it is no nearer to itself. */
const AFTER_EM = 1e-3;

const saved = {};
let answers;

function toleranceOf(stages) {
  return stages.some(({ definition }) => definition.name === "ALS") ? FLOAT : EXACT;
}

async function expectAgreement(stages, { error, columns }, annotate, tolerance = toleranceOf(stages)) {
  expect(error).toBeUndefined();
  const ours = await predictionsOf(stages);
  await annotate(`largest gap ${Math.max(...gapsBetween(ours, columns).map(([, gap]) => gap))}`);
  expect(Object.keys(ours).length).toBeGreaterThan(1);
  expect(misses(ours, columns, tolerance)).toEqual([]);
}

/** For a run against an older Spark, through KINDLING_TEST_PYTHON. */
function isTooNew(specs = []) {
  return answers.version.startsWith("3.") && specs.some(({ stage }) => stage === "TargetEncoder");
}

beforeAll(async () => {
  for (const name of SAVED_HERE) saved[name] = await fittedAndSaved(OURS[name]);
  answers = await exchange(sparkPython(), FITTED_THERE, saved);
});

describe("saved by Kindling", () => {
  test.for(SAVED_HERE)("%s loads in Spark, and predicts the same", async (name, { annotate, skip }) => {
    skip(isTooNew(OURS[name]));
    await expectAgreement(saved[name].stages, answers.load[name], annotate);
  });
});

describe("saved by Spark", () => {
  test.for(FITTED_THERE)("%s loads in Kindling, and predicts the same", async (name, { annotate, skip }) => {
    skip(isTooNew(PIPELINES[name]));
    const answer = answers.fit[name];
    expect(answer.error).toBeUndefined();
    const tolerance = name === "counted" ? AFTER_EM : undefined;
    const model = await readFiles(answer.files);
    await expectAgreement(model.stages, answer, annotate, tolerance);
    await expectSoundModel(model);

    const known = {
      stages: (PIPELINES[name] ?? TUNED[name].stages).map(resolveStage),
      schema: TRAINING_ROWS.schema,
    };
    await expectAgreement(
      await fittedFromSpark(answer.files, known, new Pace()),
      answer,
      annotate,
      tolerance,
    );
  });
});
