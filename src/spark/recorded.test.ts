// Folders that real releases of Spark saved, against what they predicted.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Pace } from "../base/pace.ts";
import { reportModel } from "../cells/model-file.ts";
import { isModelAlone, loadModel } from "../cells/model-formats.ts";
import { tryRow } from "../cells/try-row.ts";
import { classLabels } from "../pipeline/classes.ts";
import { resolveStage } from "../stages/registry.ts";
import { faultOf, fit, transform } from "../testing/running.ts";
import { fittedFromSpark, readSparkModel } from "./model-folder.ts";
import { EXACT, FLOAT, misses, predictionsOf, readFiles, withMetadata, zipped } from "./testing/agreement.ts";
import { PIPELINES } from "./testing/cases.ts";
import { NEW_ROWS, TRAINING_ROWS } from "./testing/rows.ts";
import { recording, RECORDINGS } from "./testing/recordings.ts";
import { expectSoundModel } from "./testing/soundness.ts";

const viewsOf = ({ definition, model, params }) => definition.show(model, params, { page: 0, node: 0 });
const under = (files, pattern) => [...files].filter(([path]) => pattern.test(path));

test("both releases are recorded", () => {
  expect(RECORDINGS).toEqual(expect.arrayContaining(["common-3.5", "common-4.3"]));
});

test.each(RECORDINGS)("%s predicts what Spark did", async (name) => {
  const { archive, predictions } = recording(name);
  const model = await readSparkModel(new File([archive], "model.zip"), new Pace());
  const ours = await predictionsOf(model.stages);
  expect(Object.keys(ours)).toEqual(Object.keys(predictions));
  expect(misses(ours, predictions, name.startsWith("ratings") ? FLOAT : EXACT)).toEqual([]);
  expect(model.notes).toEqual([]);
  await expectSoundModel(model);
});

describe("a pipeline from Spark", () => {
  const { files, predictions } = recording("common-4.3");

  test("tells its inputs, and answers a typed row with the names of its classes", async () => {
    const { model } = await loadModel(zipped(files), new Pace());
    expect(model.inputs.map(({ name, type }) => `${name} ${type}`).toSorted()).toEqual([
      "gappy double",
      "hour double",
      "rain double",
      "town string",
    ]);
    expect(model.inputs.find(({ name }) => name === "town").choices).toHaveLength(4);
    const [answer] = await tryRow(
      model,
      model.inputs.map(({ choices }) => choices?.[0] ?? 1),
    );
    expect(answer.probabilities.map(({ name }) => name).toSorted()).toEqual(["high", "low", "middle"]);
  });

  test("shows names for its slots, and no counts, baseline or course of its training", async () => {
    const { stages } = await readFiles(files);
    const [imputer, indexer, , , , , logistic, boosted] = stages.map(
      (stage) => stage.definition.show && viewsOf(stage),
    );
    expect(imputer[0].columns).toEqual(["Column", "Filled with its mean"]);
    expect(indexer[0].columns).toEqual(["Number", "Value"]);
    expect(logistic[0].text).toContain("fitted by Spark");
    expect(JSON.stringify(logistic)).toContain("town=Tøwn 3");
    expect(JSON.stringify(logistic)).not.toMatch(/Effects|Objective/);
    expect(boosted[0].bars.map(({ name }) => name)).toContain("town");
    expect((await transform(stages, NEW_ROWS)).schema.at(-1).predicts.baseline).toBeUndefined();
  });

  const bom = (bytes) => Buffer.concat([Buffer.from("\uFEFF"), bytes]);
  const pretty = (bytes) =>
    Buffer.from(JSON.stringify(JSON.parse(Buffer.from(bytes)), null, 2).replaceAll("\n", "\r\n"));
  const inMetadata = (change) =>
    [...files].map(([path, bytes]) => [path, /metadata\/part/.test(path) ? change(bytes) : bytes]);
  const litter = (path) => [path, Buffer.from("litter")];
  test.each([
    ["in wrapping folders", [...files].map(([path, bytes]) => [`./runs/7/sparkml/${path}`, bytes])],
    ["with backslashes", [...files].map(([path, bytes]) => [path.replaceAll("/", "\\"), bytes])],
    [
      "among what Hadoop and macOS leave",
      [...files].flatMap(([path, bytes]) => [
        [`model/${path}`, bytes],
        litter(`model/${path.replace(/[^/]+$/, ".$&.crc")}`),
        litter(`model/${path.replace(/[^/]+$/, "_committed_7")}`),
        litter(`__MACOSX/model/${path}`),
      ]),
    ],
    ["with metadata that an editor saved", inMetadata((bytes) => bom(pretty(bytes)))],
    ["with gzipped metadata", inMetadata(gzipSync)],
    ["with an empty first part", [["metadata/part-0", new Uint8Array()], ...files]],
  ])("is read %s", async (_, entries) => {
    expect(misses(await predictionsOf((await readFiles(entries)).stages), predictions)).toEqual([]);
  });

  test("may be shared without the data, unless there may be rows beside it", async () => {
    const beside = (path) => isModelAlone(zipped([...files, litter(path)]));
    expect(await beside(".DS_Store")).toBe(true);
    for (const path of ["rows.csv", "stages/0_LDA/oldModel/data/tokenCounts/part-00000.parquet"])
      expect(await beside(path)).toBe(false);
    expect(await isModelAlone(zipped([litter("rows.csv")]))).toBe(false);
  });

  test("is read from a folder", async () => {
    const members = [...files].map(([path, bytes]) => new File([bytes], path));
    const { stages } = await readSparkModel({ name: "model", size: 1, members }, new Pace());
    expect(misses(await predictionsOf(stages), predictions)).toEqual([]);
  });

  test("gives up one model alone, which reads a vector", async () => {
    const { stages, inputs } = await readFiles(
      under(files, /^stages\/6_/).map(([path, bytes]) => [path.replace(/^stages\//, ""), bytes]),
    );
    expect(stages.map(({ definition }) => definition.name)).toEqual(["LogisticRegression"]);
    expect(inputs).toEqual([{ name: "features", type: "vector", size: 7 }]);
  });

  test("does without a seed of 64 bits, and says so where it was set", async () => {
    const seeded = withMetadata(files, /GBT/, (metadata) => ({
      ...metadata,
      paramMap: { ...metadata.paramMap, seed: -(2 ** 62) },
    }));
    const { stages, notes } = await readFiles(seeded);
    expect(notes).toEqual([expect.stringContaining('The seed of the stage "trees"')]);
    expect(misses(await predictionsOf(stages), predictions)).toEqual([]);
  });
});

test.each([
  ["crossValidated", "tree.maxDepth", [1, 3], 0],
  ["split", "linear.regParam", [50, 0.5], 1],
])("the tuner of %s gives its leaderboard", async (name, key, values, foldCount) => {
  for (const release of ["3.5", "4.3"]) {
    const { search, stages } = await readFiles(recording(`${name}-${release}`).files);
    expect(search).toMatchObject({ metric: { name: "rmse" }, best: 1 });
    expect(search.candidates.map(({ params }) => params)).toEqual(values.map((value) => ({ [key]: value })));
    expect(search.candidates[1].mean).toBeLessThan(search.candidates[0].mean);
    expect(search.candidates[1].folds).toHaveLength(foldCount);
    expect(stages.at(-1).params[key.split(".")[1]]).toBe(values[1]);
  }
});

describe("fittedFromSpark", () => {
  const { files, predictions } = recording("common-4.3");
  const stages = PIPELINES.common.map(resolveStage);
  const { schema } = TRAINING_ROWS;

  test("gives the notebook's own stages their models, classes and baseline", async () => {
    const indexed = await transform(await fit(PIPELINES.common.slice(0, 3), TRAINING_ROWS), TRAINING_ROWS);
    const { classes } = classLabels(indexed, "class");
    const fitted = await fittedFromSpark(files, { stages, schema, classes, labelMean: 80 }, new Pace());
    expect(fitted).toMatchObject(stages.map(({ id, params }) => ({ id, params })));
    expect(misses(await predictionsOf(fitted), predictions)).toEqual([]);
    expect(fitted[6].model.classes).toEqual(classes);
    expect((await transform(fitted, NEW_ROWS)).schema.at(-1).predicts.baseline).toBe(80);
  });

  test("folds the indexer ahead of ALS into its ids", async () => {
    const ratings = recording("ratings-4.3");
    const als = resolveStage({
      id: "als",
      stage: "ALS",
      params: { userCol: "userName", rank: 3, predictionCol: "guess" },
    });
    const fitted = await fittedFromSpark(ratings.files, { stages: [als], schema }, new Pace());
    expect(fitted[0].model.users.ids).toContain("user 7");
    expect(misses(await predictionsOf(fitted), ratings.predictions, FLOAT)).toEqual([]);
    expect(reportModel({ stages: fitted })).toEqual({ learned: { als: { users: 12, items: 9 } } });
  });

  test("refuses a folder of other stages", async () => {
    const fault = await faultOf(() =>
      fittedFromSpark(files, { stages: stages.slice(1), schema }, new Pace()),
    );
    expect(fault.message).toContain('at the stage "townIndex"');
  });
});
