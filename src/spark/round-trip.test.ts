// Without Spark: what Kindling writes, it reads. spark-tests/models.test.ts asks the real one.
import { describe, expect, test } from "vitest";
import { without } from "../base/collections.ts";
import { STAGES } from "../stages/registry.ts";
import { stageLearns } from "./class-names.ts";
import { codecOf } from "./codecs/registry.ts";
import { fittedAndSaved, misses, predictionsOf, readFiles, withMetadata } from "./testing/agreement.ts";
import { PIPELINES, REPAIRED } from "./testing/cases.ts";
import { expectSoundModel } from "./testing/soundness.ts";

const outline = (stages) => stages.map(({ id, definition, params }) => [id, definition.name, params]);

test("every stage is among the cases, and every one that learns has a codec", () => {
  const tried = new Set(Object.values(PIPELINES).flatMap((specs) => specs.map(({ stage }) => stage)));
  expect(STAGES.map(({ name }) => name).filter((name) => !tried.has(name))).toEqual([]);
  expect(STAGES.filter((stage) => stageLearns(stage) && !codecOf(stage)).map(({ name }) => name)).toEqual([]);
});

describe.each(Object.entries({ ...PIPELINES, ...REPAIRED }))("%s", (name, specs) => {
  test("comes back with its own stages, inputs and predictions", async () => {
    const { stages, inputs, files } = await fittedAndSaved(specs);
    const back = await readFiles(files);
    expect(misses(await predictionsOf(stages), await predictionsOf(back.stages))).toEqual([]);
    expect(back.stages.map(({ id }) => id)).toEqual(specs.map(({ id }) => id));
    // The labels that an IndexToString took from its column are now spelled out.
    const labels = expect.any(Array);
    const expected = outline(stages).map(([id, stage, params]) =>
      stage === "IndexToString" ? [id, stage, { ...params, labels }] : [id, stage, params],
    );
    expect(outline(back.stages)).toEqual(expected);
    expect(back.inputs).toEqual(inputs.map(({ name: column, type, size }) => ({ name: column, type, size })));
    await expectSoundModel(back);
  });

  test.runIf(name in PIPELINES)("predicts the same after Spark has dropped Kindling's notes", async () => {
    const { stages, files } = await fittedAndSaved(specs);
    const back = await readFiles(withMetadata(files, /./, (metadata) => without(metadata, "kindling")));
    expect(misses(await predictionsOf(stages), await predictionsOf(back.stages))).toEqual([]);
    await expectSoundModel(back);
  });
});
