import { gzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { Pace } from "../base/pace.ts";
import { Workspace } from "../notebook/workspace.ts";
import { readTable } from "../formats/read-table.ts";
import { STAGES } from "../stages/registry.ts";
import { changedNotebook, rentalNotebook, spamNotebook } from "../testing/notebooks.ts";
import { faultOf, inlineTrainers } from "../testing/running.ts";
import { contentsOf, csvOf, messages, rentals } from "../testing/tables.ts";
import { statement } from "./code.ts";
import { cellPySpark, exportPySpark } from "./export.ts";
import { Program } from "./program.ts";
import { stageCode } from "./stages.ts";

const FILES = { "rentals.csv": csvOf(rentals(90)), "messages.csv": csvOf(messages(60)) };
const filesOf = (files) => ({ fileFor: ({ file }) => file && new File([files[file]], file) });

function exported(notebook, { files = FILES, ...more } = {}) {
  const request = {
    notebook,
    target: "pyspark",
    stem: "out",
    pathOf: ({ file }) => file,
    ...filesOf(files),
    ...more,
  };
  return exportPySpark(request, new Workspace(inlineTrainers()));
}

const reading = (file, content, fields) =>
  exported(
    { title: "Rows", cells: [{ name: "rows", type: "data", file, ...fields }] },
    { files: { [file]: content } },
  );
const searching = (search, more) =>
  exported(
    changedNotebook(({ model }) => Object.assign(model.search, search)),
    more,
  );

describe("a script", () => {
  test("has Spark's own tuner, the seeds, the schema, and only the params that matter", async () => {
    const { text, companions, notes } = await exported(rentalNotebook());
    for (const line of [
      'StructField("warmth", DoubleType()),',
      "parts_train, parts_test = clean.randomSplit([0.7, 0.3], seed=0)",
      'index = VectorIndexer(inputCol="raw", maxCategories=4, outputCol="features")',
      "trees = GBTRegressor(seed=1)",
      ".addGrid(trees.maxDepth, [2, 4])",
      "model_tuner = CrossValidator(",
      '"--rentals"',
    ])
      expect(text).toContain(line);
    expect(text).not.toMatch(/^def |kindling_spark/m);
    expect([companions.size, notes]).toEqual([0, []]);
  });

  test("takes every stage from its definition", () => {
    for (const stage of STAGES) {
      const program = new Program();
      expect(statement(stageCode(program, stage, {}))).toBe(`${stage.name}()`);
      expect(program.importLines()).toMatch(new RegExp(`^from pyspark\\.ml\\.[a-z]+ import ${stage.name}$`));
    }
  });

  test("says where it ranks by probability", async () => {
    const notebook = spamNotebook(({ learn, model }) => {
      Object.assign(learn, { stage: "NaiveBayes", params: {} });
      model.search = {
        grid: { "learn.smoothing": [1, 2] },
        evaluator: { stage: "BinaryClassificationEvaluator" },
      };
    });
    const { text } = await exported(notebook);
    expect(text).toMatch(
      /# The rows are ranked by probability.*\nmodel_evaluator = [^)]*rawPredictionCol="probability"/,
    );
  });

  test("has a grid for each rival", async () => {
    const notebook = changedNotebook(({ model, assemble }, { cells }) => {
      cells.push({
        name: "plain",
        type: "pipeline",
        stages: [assemble, { id: "line", stage: "LinearRegression", params: { featuresCol: "raw" } }],
      });
      Object.assign(model.search, {
        rivals: ["plain"],
        grid: { "trees.maxDepth": [2, 4], "line.regParam": [0, 1] },
      });
    });
    const { text } = await exported(notebook);
    expect(text).toMatch(
      /\.baseOn\(\{model_pipeline\.stages: \[assemble, line\]\}\)\s*\.addGrid\(line\.regParam, \[0, 1\]\)/,
    );
    expect(text).toContain("model_candidates = model_grid + model_grid2");
  });

  test("gives folds that Spark lacks through foldCol", async () => {
    expect((await searching({ groupCol: "hour" })).text).toMatch(
      /foldCol="__fold"[^]*with_group_folds\(parts_train, "hour", folds=3, seed=1\)/,
    );
  });

  test("lists the candidates of a search that Spark lacks", async () => {
    const maps = ({ text }) => text.match(/\{trees\.maxDepth: \d+, trees\.maxIter: \d+\}/g);
    expect(maps(await searching({ strategy: "random", maxCandidates: 3 }))).toHaveLength(3);
    const tried = await searching({ strategy: "halving" }, { runsSearches: true });
    expect(maps(tried)).toHaveLength(3);
    expect(tried.text).toContain("Spark lacks this search (Successive halving)");
  });

  test("has text cells as comments, and a Jupyter notebook has them as Markdown", async () => {
    const notebook = changedNotebook((_, { cells }) =>
      cells.unshift({ name: "why", type: "text", text: "## Why\nimport os" }),
    );
    expect((await exported(notebook)).text).toContain("\n# ## Why\n# import os\n");
    const { cells, nbformat } = JSON.parse((await exported(notebook, { target: "ipynb" })).text);
    expect(nbformat).toBe(4);
    expect(cells).toContainEqual(
      expect.objectContaining({ cell_type: "markdown", source: ["## Why\n", "import os"] }),
    );
  });

  test("keeps the title out of the lines in which Python looks for an encoding", async () => {
    const { text } = await exported({ ...rentalNotebook(), title: "coding: utf-7" });
    expect(text.split("\n").slice(0, 2).join()).not.toContain("coding");
  });
});

describe("what Spark cannot run", () => {
  test("is named, all of it, where other cells need it", async () => {
    const notebook = changedNotebook(({ model, clean, assemble }, { cells }) => {
      clean.steps.push({ op: "rename", column: "sky", to: "sky.kind" });
      Object.assign(assemble, {
        stage: "FeatureHasher",
        params: { inputCols: ["sky.kind"], outputCol: "raw", numFeatures: 8 },
      });
      cells.push({ ...model, name: "second" });
    });
    const { message, advice } = await faultOf(() => exported(notebook));
    expect(message).toBe("Spark cannot run this notebook.");
    expect(advice).toMatch(
      /^Cell "model", stage "assemble": FeatureHasher hashes the name "sky.kind".* Cell "second"/,
    );
  });

  test("is named and left out where it only shows something", async () => {
    const why = { name: "why", type: "explain", model: "model", input: "parts.test" };
    const { text, notes } = await exported(changedNotebook((_, { cells }) => cells.push(why)));
    expect(notes).toEqual([
      expect.stringMatching(/^Cell "why" is left out: Spark has nothing like this explain cell/),
    ]);
    expect(text).toContain('# Cell "why" is left out');
  });

  test.each(["reflect('java.lang.System', 'exit', 1)", "java_method('a', 'b')", "(SELECT 1)"])(
    "such as %s never gets into the code",
    async (expr) => {
      const notebook = changedNotebook(({ clean }) => clean.steps.push({ op: "derive", column: "x", expr }));
      expect((await faultOf(() => exported(notebook))).message).toBe('Cell "clean" has a fault.');
    },
  );
});

describe("a file", () => {
  test.each([
    ["plain.csv", "a,b\n1,x\n2,y\n", "header=True"],
    ["packed.csv.gz", gzipSync(new TextEncoder().encode("a;b\n1;x\n2;y\n")), 'sep=";"'],
    ["marked.csv", "a,b\n1,NA\n?,y\n3,z\n", 'without_markers(rows, ["?"], {"a": "bigint"})'],
    ["dotted.csv", "a.b,a_b\n1,x\n2,y\n", 'StructField("a_b2", LongType())'],
    ["cased.csv", "a,A\n1,x\n2,y\n", '"spark.sql.caseSensitive"'],
    ["rows.svm", "1 1:2 4:1\n0 2:1\n", "numFeatures=4"],
  ])("such as %s is read by Spark itself", async (file, content, code) => {
    const { text, companions } = await reading(file, content);
    expect(text).toContain(code);
    expect(companions.size).toBe(0);
  });

  test.each([
    ["german.csv", "a;b\n1,5;x\n2,25;y\n", 'column "a" has values written like "1,5"'],
    ["titled.csv", "Report\n\na,b\n1,2\n3,4\n", "there are lines above its table"],
    ["short.csv", "a,b,c\n1,2,3\n4,5\n6,7,8\n", "some of its lines or columns are skipped or mended"],
    [
      "latin.csv",
      Uint8Array.from("a,b\n1,caf\xe9\n2,th\xe9\n", (letter) => letter.charCodeAt(0)),
      "its text is in",
    ],
    ["breaks.csv", 'a,b\r\n1,"x\r\ny"\r\n2,z\r\n', "control characters"],
    ["colours.csv", "a,b\n1,\u001b[32mx\n2,z\n", "control characters"],
    ["zero.svm", "1 0:2 4:1\n0 2:1\n", "its indices count from 0"],
    ["list.json", '[{"a": 1}, {"a": 2}]', "it is not one flat record"],
    ["_hidden.csv", "a,b\n1,x\n2,y\n", "it would take the name for something else"],
  ])("such as %s goes with the code as Parquet", async (file, content, why) => {
    const { text, companions, notes } = await reading(file, content);
    const [copy, own] = [
      new File([companions.get("out.rows.parquet")], "copy.parquet"),
      new File([content], file),
    ];
    const rowsIn = async (each) => contentsOf((await readTable(each, {}, new Pace())).table);
    expect(await rowsIn(copy)).toEqual(await rowsIn(own));
    expect(text).toContain("spark.read.parquet(args.rows)");
    expect(notes.join()).toContain(why);
  });

  test("on the cluster is read as its sample is, with the markers that a sample may lack", async () => {
    const { text } = await reading("plain.csv", "a,b\n1,x\n2,y\n", { cluster: "s3a://bucket/all" });
    expect(text).toMatch(/default="s3a:\/\/bucket\/all"[^]*spark\.read\.csv[^]*"NA"[^]*\{"a": "bigint"\}/);
  });

  test("on the cluster is refused where only Kindling can read its like, unless it is Parquet", async () => {
    const german = (cluster) => reading("german.csv", "a;b\n1,5;x\n2,25;y\n", { cluster });
    expect((await faultOf(() => german("hdfs:///all.csv"))).advice).toMatch(
      /Spark cannot read "hdfs:\/\/\/all.csv" as Kindling reads "german.csv"/,
    );
    expect((await german("hdfs:///all.parquet")).text).toContain("spark.read.parquet");
  });
});

test("one cell's code is its part of the script, whatever is wrong after it", async () => {
  const { cells } = changedNotebook(({ model }) => (model.search.numFolds = 0));
  const codeOf = (name) => cellPySpark(cells, name, filesOf(FILES), new Workspace(inlineTrainers()));
  expect(await codeOf("clean")).toBe('clean = rentals.drop("id")');
  expect(await codeOf("boosted")).toContain("trees = GBTRegressor(seed=1)");
  expect((await faultOf(() => codeOf("scored"))).message).toBe('Cell "model" has a fault.');
});
