// Exported code, run for real.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Pace } from "../src/base/pace.ts";
import { namesColumn } from "../src/pipeline/inner-stage.ts";
import { statement } from "../src/pyspark/code.ts";
import { Program } from "../src/pyspark/program.ts";
import { parquetCopy } from "../src/pyspark/reading.ts";
import { stageCode } from "../src/pyspark/stages.ts";
import { PIPELINES } from "../src/spark/testing/cases.ts";
import { TRAINING_ROWS } from "../src/spark/testing/rows.ts";
import { STAGES } from "../src/stages/registry.ts";
import { datumAt } from "../src/table/datum.ts";
import { expectAlike, runLocally, runScript, sparkFolder } from "./harness.ts";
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
import { IS_QUICK, sparkPython } from "./python.ts";

const place = sparkFolder();
const variableOf = (link) => new Program().variable(...link.split("."));

/** A table of the local run, column by column, with the values as the script's answers have them. */
function storedIn(local, link) {
  const [name, part = "main"] = link.split(".");
  expect(local[name].fault).toBeUndefined();
  const { columns, rowCount } = local.workspace.table({ signature: local[name].signature, part });
  return columns.map((column) => Array.from({ length: rowCount }, (_, row) => datumAt(column, row)));
}

function expectSameTables(local, answers, links, within) {
  for (const link of links)
    expectAlike({ [link]: storedIn(local, link) }, { [link]: Object.values(answers[link]) }, within);
}

const tablesAsked = (links) =>
  Object.fromEntries(links.map((link) => [link, `columns(${variableOf(link)})`]));
const among = (all, some) => Object.fromEntries(Object.keys(some).map((key) => [key, all[key]]));

test("a script gives Kindling's scores for every kind of search and repair", async () => {
  const names = IS_QUICK ? ["grid", "flags"] : Object.keys(LESSONS);
  const cells = [...PREPARING, ...names.flatMap(lessonCells), ...AFTERWARDS];
  const reports = cells.filter(({ type }) => type === "evaluate").map(({ name }) => name);
  const ask = {
    ...Object.fromEntries(reports.map((name) => [name, variableOf(name)])),
    ...tablesAsked(["again"]),
  };
  const { answers, stdout } = runScript(
    place,
    cells,
    LEARNING_FILES,
    ask,
    IS_QUICK ? [] : ["--output", "saved"],
  );
  const local = await runLocally(cells, LEARNING_FILES);

  for (const name of reports) {
    expect(Object.keys(answers[name]).length, name).toBeGreaterThan(1);
    const within = toleranceOf(name.replace(/Report$/, ""));
    expectAlike(
      { [name]: among(local[name].summary.metrics, answers[name]) },
      { [name]: answers[name] },
      within,
    );
  }
  expect(answers.flagsReport).toHaveProperty("areaUnderROC");
  for (const name of names.filter((each) => local[each].summary.candidates)) {
    const printed = [...stdout.matchAll(new RegExp(`^${name}: .* (\\S+)$`, "gm"))].map(([, score]) =>
      Number(score),
    );
    const means = local[name].summary.candidates.map(({ mean }) => mean).filter((mean) => mean !== null);
    expectAlike({ [name]: means }, { [name]: printed });
  }
  expectSameTables(local, answers, ["again"]);
  if (IS_QUICK) return;
  expectAlike(local.nested.summary.nested.scores, JSON.parse(/^nested, outer folds: (.*)$/m.exec(stdout)[1]));
  expect(existsSync(join(place.folder, "saved", "network", "metadata"))).toBe(true);
});

test.skipIf(IS_QUICK)("a script reads and shapes the rows as Kindling does", async () => {
  const files = {
    ...SHAPING_FILES,
    "lines.csv": '\ufeffid,"say, ""what"""\r\n1,"two\nlines"\r\n2,  padded \r\n3,"a\\b"\r\n',
    "tabs.tsv": 'ham\t"Hi" there\nspam\t"Win\nham\t\nspam\tNA\n',
    "german.csv": "Preis;Tag\n1.234,5;31.12.2024\n7,25;01.02.2024\n",
    "rows.svm": "-1 1:0.5 3:2\n+1 2:1\n",
    "rows.jsonl": '{"a.b": 1, "c": "x"}\n{"a.b": 2.5, "d": true}\n',
    "times.csv": "at,ok\n2024-03-13 08:05:00,TRUE\n2024-03-14T09:00:01.250,false\n",
  };
  const readers = Object.keys(files)
    .slice(2)
    .map((file) => ({ name: file.replace(".", "_"), type: "data", file }));
  const cells = [...SHAPING, ...readers];
  const { answers, notes } = runScript(place, cells, files, tablesAsked(linksIn(cells)));
  expectSameTables(await runLocally(cells, files), answers, linksIn(cells));
  expect(notes).toMatch(/Cell "german_csv" reads "script.german_csv.parquet"/);
  expect(notes).not.toMatch(/orders|lines_csv|rows_svm|rows_jsonl|times_csv/);
});

test.skipIf(IS_QUICK)("every stage exports, and PySpark takes each of its params", async () => {
  const cells = [{ name: "rows", type: "data", file: "rows.parquet" }];
  for (const [name, stages] of Object.entries(PIPELINES))
    cells.push(
      { name: `${name}Stages`, type: "pipeline", stages },
      { name: `${name}Model`, type: "fit", pipeline: `${name}Stages`, input: "rows" },
    );
  const files = {
    "rows.parquet": new Uint8Array(await (await parquetCopy(TRAINING_ROWS, new Pace())).arrayBuffer()),
  };
  const ask = Object.fromEntries(
    Object.keys(PIPELINES).map((name) => [name, `${variableOf(`${name}Model`)}.transform(rows).count()`]),
  );
  expect(Math.min(...Object.values(runScript(place, cells, files, ask).answers))).toBeGreaterThan(0);

  const OTHER_VALUES = {
    numbers: [1, 2, 3],
    numberRows: [[1, 2, 3]],
    texts: ["a"],
    sizes: [2, 2],
    stage: { stage: "LinearSVC" },
    text: "en",
  };
  function otherValue(spec) {
    if (namesColumn(spec)) return spec.kind.endsWith("s") ? ["other"] : "other";
    if (spec.kind === "choice") return spec.options.find((option) => option !== spec.default) ?? spec.default;
    if (spec.kind === "flag") return !spec.default;
    return OTHER_VALUES[spec.kind] ?? 7;
  }
  const program = new Program();
  // FM refuses weights, as Spark has none for it.
  const isRefused = ({ name }, param) => name.startsWith("FM") && param === "weightCol";
  const makings = STAGES.flatMap((stage) =>
    Object.entries(stage.params)
      .filter(([param]) => !isRefused(stage, param))
      .map(([param, spec]) => statement(stageCode(program, stage, { [param]: otherValue(spec) }))),
  );
  const opening =
    'from pyspark.sql import SparkSession\nSparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()';
  place.save("params.py", [opening, program.importLines(), ...makings].join("\n"));
  const { status, stderr } = place.start(sparkPython(), ["params.py"]);
  expect(status, stderr.slice(-1500)).toBe(0);
});

test.skipIf(IS_QUICK)("a Jupyter notebook runs cell by cell, and no text of a notebook becomes code", () => {
  const spell = '"); open("owned", "w") #\u2028\r open("owned", "w")\n\'\'\'\\';
  const cells = [
    { name: spell, type: "data", file: "odd.csv", options: { names: [spell, "${env:HOME}"] } },
    { name: "words", type: "text", text: `coding: unicode_escape \\n${spell}` },
    {
      name: "import",
      type: "table",
      input: spell,
      steps: [{ op: "derive", column: "x", expr: "concat('${env:HOME}\\\\', `${env:HOME}`)" }],
    },
    {
      name: "spark",
      type: "evaluate",
      input: "import",
      task: "classification",
      labelCol: "x",
      predictionCol: "x",
    },
  ];
  place.save("odd.csv", "1,a\n2,b\n");
  place.save("odd.json", { kindling: 1, title: `coding: unicode_escape \\n${spell}`, cells });
  for (const [to, out] of Object.entries({ ipynb: "odd.ipynb", pyspark: "odd.py" }))
    expect(place.kindling("export", "odd.json", "--to", to, "--out", out).status).toBe(0);
  const { cells: written } = JSON.parse(readFileSync(join(place.folder, "odd.ipynb"), "utf8"));
  const sources = written
    .filter(({ cell_type: type }) => type === "code")
    .map(({ source }) => source.join(""));
  place.save("sources.json", [...sources, "print([row.x for row in import2.collect()])"]);
  place.save(
    "kernel.py",
    'import json\nnames = {}\nfor source in json.load(open("sources.json", encoding="utf-8")):\n    exec(source, names)\n',
  );
  const [kernel, script] = ["kernel.py", "odd.py"].map((file) =>
    place.start("spark-submit", ["--master", "local[1]", "--conf", "spark.ui.enabled=false", file]),
  );
  expect(kernel.stdout).toContain("['${env:HOME}\\\\a', '${env:HOME}\\\\b']");
  expect(script.stdout).toContain("spark: {'accuracy': 1.0");
  expect(existsSync(join(place.folder, "owned"))).toBe(false);
});
