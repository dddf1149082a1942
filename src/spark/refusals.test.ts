// What cannot be read or written, and what a person is told.
import { describe, expect, test } from "vitest";
import { without } from "../base/collections.ts";
import { Pace } from "../base/pace.ts";
import { faultText, Problem } from "../base/problem.ts";
import { loadModel } from "../cells/model-formats.ts";
import { faultOf, fit, transform } from "../testing/running.ts";
import { tableOf } from "../testing/tables.ts";
import { writeSparkModel } from "./model-folder.ts";
import {
  fittedAndSaved,
  misses,
  predictionsOf,
  readFiles,
  withMetadata,
  zipped,
} from "./testing/agreement.ts";
import { PIPELINES, REPAIRED } from "./testing/cases.ts";
import { recording } from "./testing/recordings.ts";

const { files, archive, predictions } = recording("common-4.3");
const pathLike = (pattern) => [...files.keys()].find((path) => pattern.test(path));
const withFile = (path, bytes) => new Map(files).set(path, bytes);
const lacking = (pattern) => [...files].filter(([path]) => !pattern.test(path));
const withKeys = (pattern, keys) => withMetadata(files, pattern, (metadata) => ({ ...metadata, ...keys }));
const withParams = (pattern, params) =>
  withMetadata(files, pattern, (metadata) => ({
    ...metadata,
    paramMap: { ...metadata.paramMap, ...params },
  }));
const refusal = async (file) => faultText(await faultOf(() => loadModel(file, new Pace())));
const withoutNotes = (saved) => withMetadata(saved, /./, (metadata) => without(metadata, "kindling"));

const COEFFICIENTS = pathLike(/Logistic.*\/data\/part/);

describe("reading", () => {
  test.each([
    [
      "a stage that Kindling lacks",
      withKeys(/Imputer/, { class: "org.apache.spark.ml.feature.Word2VecModel" }),
      /stages\/0_Imputer\w+\/metadata names the stage Word2VecModel, which Kindling lacks/,
    ],
    [
      "a stage in Python",
      withKeys(/Imputer/, { class: "__main__.Imputer" }),
      /__main__\.Imputer, which is not Spark's own/,
    ],
    [
      "a model of the RDD library",
      withKeys(/^metadata/, { class: "org.apache.spark.mllib.clustering.KMeansModel" }),
      /older RDD library/,
    ],
    [
      "an unfitted pipeline",
      withKeys(/^metadata/, { class: "org.apache.spark.ml.Pipeline" }),
      /a Pipeline that is not fitted.*fit\(\)/,
    ],
    [
      "an unfitted stage",
      withKeys(/Imputer/, { class: "org.apache.spark.ml.feature.Imputer" }),
      /Imputer that is not fitted/,
    ],
    ["Spark 2", withKeys(/./, { sparkVersion: "2.4.8" }), /Spark 2\.4\.8 saved it/],
    [
      "a param that Kindling lacks",
      withParams(/Logistic/, { momentum: 1 }),
      /LogisticRegressionModel: stages\/6_\w+\/metadata sets the param "momentum"/,
    ],
    [
      "a value that Kindling lacks",
      withParams(/GBT/, { lossType: "huber" }),
      /GBTRegressionModel: stages\/7_\w+\/metadata: lossType must be/,
    ],
    ["no stages", withParams(/^metadata/, { stageUids: [] }), /has no stages/],
    ["a missing stage", lacking(/^stages\/3_/), /stages\/3_OneHotEncoder\w+\/metadata\/ is missing/],
    [
      "missing data",
      lacking(/Logistic.*data\/part.*parquet/),
      /LogisticRegressionModel: stages\/6_\w+\/data\/ is missing/,
    ],
    ["no metadata of its own", lacking(/^metadata/), /only a part of one/],
    [
      "cut metadata",
      withFile(pathLike(/^metadata\/part/), Buffer.from('{"class":')),
      /metadata\/part-\S+: This file is damaged/,
    ],
    [
      "the data of another stage",
      withFile(COEFFICIENTS, files.get(pathLike(/Scaler.*\/data\/part/))),
      /LogisticRegressionModel: This model is damaged.*stages\/6_/,
    ],
    [
      "a cut Parquet file",
      withFile(COEFFICIENTS, files.get(COEFFICIENTS).slice(0, 900)),
      /stages\/6_\w+\/data\/part-\S+: This Parquet file is damaged/,
    ],
    [
      "fewer trees than it says",
      withKeys(/GBT/, { numTrees: 3 }),
      /GBTRegressionModel: This model is damaged/,
    ],
    [
      "splits beyond its features",
      withKeys(/GBT/, { numFeatures: 1 }),
      /GBTRegressionModel: .*do not fit together/,
    ],
    [
      "two models",
      ["a", "b"].flatMap((name) => [...files].map(([path, bytes]) => [`${name}/${path}`, bytes])),
      /2 saved models: "a\/" and "b\/"/,
    ],
    ["a zip of a table", [["rows.csv", Buffer.from("a\n1\n")]], /no model that Spark saved/],
  ])("refuses %s", async (_, entries, words) => {
    const text = await refusal(zipped(entries));
    expect(text).toMatch(/^model\.zip: /);
    expect(text).toMatch(words);
  });

  test("refuses a cut archive", async () => {
    expect(await refusal(new File([archive.subarray(0, 3000)], "cut.zip"))).toMatch(
      /^cut\.zip: The archive is damaged/,
    );
  });

  test("passes over a param that it lacks, where that is at Spark's default", async () => {
    const later = withMetadata(files, /Logistic/, (metadata) => ({
      ...metadata,
      defaultParamMap: { ...metadata.defaultParamMap, momentum: 1 },
    }));
    expect(misses(await predictionsOf((await readFiles(later)).stages), predictions)).toEqual([]);
  });

  test("a changed byte in a Parquet file is refused, or changes no prediction", async () => {
    const bytes = files.get(COEFFICIENTS);
    const outcomes = new Set();
    for (let at = 0; at < bytes.length; at += 37) {
      const outcome = await readFiles(withFile(COEFFICIENTS, bytes.with(at, bytes[at] ^ 0x14))).then(
        async ({ stages }) =>
          misses(await predictionsOf(stages), predictions).length === 0 ? "same" : `misread at ${at}`,
        (error) => (error instanceof Problem ? "refused" : error),
      );
      outcomes.add(outcome);
    }
    expect([...outcomes].toSorted()).toEqual(["refused", "same"]);
  });

  test("refuses the names of slots that only Spark knows", async () => {
    const { files: saved } = await fittedAndSaved(PIPELINES.slots.slice(0, 3));
    const named = withMetadata(saved, /sliced/, (metadata) => ({
      ...metadata,
      paramMap: { ...metadata.paramMap, names: ["slots_red"] },
    }));
    expect(await refusal(zipped(withoutNotes(named)))).toMatch(
      /VectorSlicer: names: .*"slots_red".*indices in place of names/,
    );
  });

  test("finds that a column is a vector, or says that it cannot", async () => {
    async function readBare(inputCols) {
      const assembler = { id: "all", stage: "VectorAssembler", params: { inputCols, outputCol: "features" } };
      return readFiles(
        withoutNotes((await fittedAndSaved([assembler, { id: "line", stage: "LinearRegression" }])).files),
      );
    }
    expect((await readBare(["pair"])).inputs).toEqual([{ name: "pair", type: "vector" }]);
    const { stages, notes } = await readBare(["hour", "pair"]);
    expect(notes).toEqual([expect.stringContaining('Some of "hour" and "pair" are vectors')]);
    expect(Object.values(stages[1].model.names)).toEqual(["features_0", "features_1", "features_2"]);
  });

  test("a selector from Spark refuses vectors that lack its slots", async () => {
    const [assembler, , , selector] = PIPELINES.slots;
    const { stages } = await readFiles((await fittedAndSaved([assembler, selector])).files);
    const narrow = tableOf({ features: [{ size: 1, indices: null, values: [1] }] });
    expect((await faultOf(() => transform(stages.slice(1), narrow))).message).toContain(
      "hold 1 value, but the model keeps slot 4",
    );
  });
});

describe("writing", () => {
  const writeFault = async (specs, options) => faultText(await faultOf(() => fittedAndSaved(specs, options)));
  const metadataOf = (saved) =>
    [...saved]
      .filter(([path]) => /^stages.*\/metadata\//.test(path))
      .map(([, bytes]) => JSON.parse(Buffer.from(bytes)));

  test("says what it repaired", async () => {
    const { notes } = await fittedAndSaved(REPAIRED.labels);
    expect(notes).toEqual([
      expect.stringContaining('"wind.speed" is "wind_speed"'),
      expect.stringContaining("writes them as -1 and 1"),
      expect.stringContaining("writes them as false and true"),
    ]);
  });

  test("puts every column name through columnName, and then needs no renaming stage", async () => {
    const { files: saved, notes } = await fittedAndSaved(REPAIRED.labels.slice(0, 1), {
      columnName: (name) => name.replace(".", "·").toUpperCase(),
    });
    expect(metadataOf(saved).map(({ paramMap }) => paramMap)).toEqual([
      { inputCols: ["WIND·SPEED", "WARMTH", "RAIN"], outputCol: "FEATURES" },
    ]);
    expect(notes).toEqual([]);
  });

  test("writes the same bytes each time", async () => {
    expect((await fittedAndSaved(PIPELINES.common)).files).toEqual(
      (await fittedAndSaved(PIPELINES.common)).files,
    );
  });

  test("refuses to rename a column whose name is hashed", async () => {
    const hasher = { id: "hash", stage: "FeatureHasher", params: { inputCols: ["wind.speed"] } };
    expect(await writeFault([hasher])).toMatch(
      /^The stage "hash" \(FeatureHasher\): It hashes the name of the column "wind.speed"/,
    );
  });

  test("refuses columns that differ only in case", async () => {
    const assembler = {
      id: "all",
      stage: "VectorAssembler",
      params: { inputCols: ["hour"], outputCol: "Hour" },
    };
    expect(await writeFault([assembler])).toContain('Spark takes the columns "hour" and "Hour" for one');
  });

  test("refuses complement naive Bayes with a class that had no rows", async () => {
    const [words, hashed, level, complement] = PIPELINES.wide;
    const keeping = { ...level, params: { ...level.params, handleInvalid: "keep" } };
    expect(await writeFault([words, hashed, keeping, complement])).toContain(
      'The class "__unknown" had no training rows',
    );
  });

  test("quotes a name in SQL, and refuses one that Spark would replace", async () => {
    async function save(name) {
      const stages = await fit(
        [{ id: "all", stage: "VectorAssembler", params: { inputCols: [name] } }],
        tableOf({ [name]: [1] }),
      );
      return writeSparkModel(stages, { inputs: [{ name, type: "integer" }] });
    }
    const [{ paramMap }] = metadataOf((await save("a` FROM b.c --")).files);
    expect(paramMap.statement).toBe("SELECT *, `a`` FROM b.c --` AS `a_ FROM b_c --` FROM __THIS__");
    expect((await faultOf(() => save("${a.b}"))).message).toContain("cannot name the column");
  });
});
