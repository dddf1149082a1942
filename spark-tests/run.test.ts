// Cells on a real Spark, against the same cells in Kindling.
import { describe, expect, test } from "vitest";
import { SQL_QUESTIONS, awkward, AWKWARD_TYPES } from "../parity/testing/sql-questions.ts";
import { Pace } from "../src/base/pace.ts";
import { attempt } from "../src/base/problem.ts";
import { parquetCopy } from "../src/pyspark/reading.ts";
import { serializeModel } from "../src/cells/model-file.ts";
import { checkExpression, evaluateExpression } from "../src/query/sql/expression.ts";
import { tableOf } from "../src/testing/tables.ts";
import { expectAlike, runLocally, sharedSpark } from "./harness.ts";
import {
  AFTERWARDS,
  LEARNING_FILES,
  lessonCells,
  LESSONS,
  linksIn,
  PREPARING,
  SHAPING,
  SHAPING_FILES,
  toleranceOf,
} from "./notebooks.ts";
import { IS_QUICK } from "./python.ts";

const { runBoth, runWithDetails } = sharedSpark();

function expectSameSummary(local, spark, within) {
  expect(spark.fault).toBeUndefined();
  expectAlike(local.summary, spark.summary, within);
}

/** Without what Spark works out from a sample or a sketch. */
function exactPart({ by, two, curves, ...details }) {
  const groups = by?.groups.map((group) => ({ ...group, low: undefined, high: undefined }));
  return { ...details, by: by && { ...by, groups }, two, areas: curves?.map(({ area }) => area) };
}

describe.skipIf(IS_QUICK)("tables", () => {
  test("every step and split gives Kindling's rows, in its order", async () => {
    const { local, spark } = await runBoth(SHAPING, SHAPING_FILES);
    for (const { name } of SHAPING) expectSameSummary(local[name], spark[name]);
    for (const link of linksIn(SHAPING))
      expectAlike({ [link]: await local.contents(link) }, { [link]: await spark.contents(link) });
  });

  test("every expression, as it is printed again, means to Spark what it means here", async () => {
    const table = tableOf(awkward(), AWKWARD_TYPES);
    const texts = [];
    for (const text of Object.values(SQL_QUESTIONS).flatMap(Object.keys)) {
      const { value: checked } = attempt(() => checkExpression(text, table.schema));
      const runs = checked && (await evaluateExpression(checked, table, new Pace()).catch(() => false));
      if (runs && !/current_|now\(/i.test(text)) texts.push(text);
    }
    expect(texts.length).toBeGreaterThan(600);
    const cells = [{ name: "rows", type: "data", file: "rows.parquet" }];
    for (let start = 0; start < texts.length; start += 40) {
      const steps = texts
        .slice(start, start + 40)
        .map((expr, place) => ({ op: "derive", column: `#${place} ${expr}`, expr }));
      cells.push({ name: `from${start}`, type: "table", input: "rows", steps });
    }
    const { local, spark } = await runBoth(cells, { "rows.parquet": await parquetCopy(table, new Pace()) });
    for (const { name } of cells) expectAlike(await local.contents(name), await spark.contents(name), 1e-14);
  });
});

describe("fits", () => {
  test.each(IS_QUICK ? ["signs"] : Object.keys(LESSONS))(
    "%s has Kindling's scores, predictions and charts",
    async (name) => {
      const rival = name === "rivals" ? lessonCells("flags").slice(0, 1) : [];
      const { local, spark } = await runBoth([...PREPARING, ...rival, ...lessonCells(name)], LEARNING_FILES);
      const within = toleranceOf(name);
      for (const cell of [name, `${name}Scored`, `${name}Report`])
        expectSameSummary(local[cell], spark[cell], within);
      expect(spark[name].notes).toEqual(local[name].notes);
      expectAlike(await local.contents(`${name}Scored`), await spark.contents(`${name}Scored`), within);
      const [ours, theirs] = [local, spark].map((side) => exactPart(side[`${name}Report`].details));

      expectAlike(ours, theirs, within);
      expect(spark.workspace.model(spark[name].signature).stages.map(({ id }) => id)).toEqual(
        LESSONS[name][0].map(({ id }) => id),
      );
    },
  );

  test.skipIf(IS_QUICK)("steps are repeated, and scores, words and lists are evaluated", async () => {
    const cells = [...PREPARING, ...lessonCells("grid"), ...lessonCells("flags"), ...AFTERWARDS];
    const { local, spark } = await runBoth(cells, LEARNING_FILES);
    for (const { name } of AFTERWARDS) expectSameSummary(local[name], spark[name]);
    expectAlike(await local.contents("again"), await spark.contents("again"));
    expectAlike(local.grid.details.steps, spark.grid.details.steps);
  });

  test.skipIf(IS_QUICK)("a model of Kindling's predicts the same on Spark", async () => {
    const fitted = await runLocally([...PREPARING, ...lessonCells("signs")], LEARNING_FILES);
    const files = {
      ...LEARNING_FILES,
      "model.json": serializeModel(fitted.workspace.model(fitted.signs.signature)),
    };
    const cells = [
      ...PREPARING,
      { name: "signs", type: "model", file: "model.json" },
      ...lessonCells("signs").slice(2),
    ];
    const spark = await runWithDetails(cells, files);
    expectSameSummary(fitted.signsReport, spark.signsReport);
    expectAlike(await fitted.contents("signsScored"), await spark.contents("signsScored"));
  });

  test("an exception names its stage and cause, and a failing candidate costs only itself", async () => {
    const [pipeline, fit] = lessonCells("grid");
    const search = { grid: { "assemble.handleInvalid": ["error", "skip"] }, trainRatio: 0.7 };
    const cells = [
      PREPARING[0],
      pipeline,
      { ...fit, input: "rows", search: undefined },
      { ...fit, name: "tried", input: "rows", search },
    ];
    const { grid, tried } = await runWithDetails(cells, LEARNING_FILES);
    expect(grid.fault).toMatchObject({
      stage: "learn",
      message: expect.stringMatching(/^Spark failed: .*Encountered null while assembling/),
    });
    expect(grid.fault.message.length).toBeLessThan(700);
    expect(grid.fault.advice).toMatch(/The full log is .*spark\.log/);
    expect(tried.summary.best).toEqual({ "assemble.handleInvalid": "skip" });
    expect(tried.warnings[0].message).toMatch(/^1 of 2 candidates failed/);
  });
});
