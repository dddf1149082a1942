import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { recording } from "../src/spark/testing/recordings.ts";
import { rentalNotebook } from "../src/testing/notebooks.ts";
import { csvOf, rentals } from "../src/testing/tables.ts";
import { scratchFolder } from "./testing/command.ts";

const { folder, save, kindling } = scratchFolder();
const textOf = (name) => readFileSync(join(folder, name), "utf8");
const failure = (status, words) => ({ status, stdout: "", stderr: expect.stringContaining(words) });

function predictionsWith(model) {
  expect(kindling("predict", model, "rentals.csv", "--out", "scored.csv").status).toBe(0);
  return textOf("scored.csv");
}

beforeAll(() => {
  save("rentals.csv", csvOf(rentals(300)));
  save("rentals.json", rentalNotebook());
  const outs = ["own.json", "run.zip", "run.spark", "slashed/"].flatMap((path) => ["--out", `model=${path}`]);
  const { status, stderr } = kindling("run", "rentals.json", ...outs);
  if (status !== 0) throw new Error(stderr);
});

test("run writes Spark's folder by the path's ending, and predict takes each form", () => {
  expect(readdirSync(join(folder, "slashed"))).toEqual(["metadata", "stages"]);
  const expected = predictionsWith("own.json");
  for (const model of ["run.zip", "run.spark", "slashed"]) expect(predictionsWith(model)).toBe(expected);
});

test("convert goes there and back, and tells what the folder lacks", () => {
  expect(kindling("convert", "own.json", "--to", "spark", "--out", "there")).toEqual({
    status: 0,
    stdout: "Wrote a model of 3 stages to there.\n",
    stderr: expect.stringContaining("note on there: The folder lacks the 1 table step"),
  });
  expect(kindling("convert", "there", "--to", "kindling", "--out", "back.json").status).toBe(0);
  expect(predictionsWith("back.json")).toBe(predictionsWith("own.json"));
});

test("a tuner that Spark saved keeps its leaderboard in Kindling's file", () => {
  writeFileSync(join(folder, "tuner.zip"), recording("crossValidated-3.5").archive);
  expect(kindling("convert", "tuner.zip", "--to", "kindling", "--out", "tuner.json").status).toBe(0);
  save("loading.json", {
    kindling: 1,
    title: "",
    cells: [{ name: "saved", type: "model", file: "tuner.json" }],
  });
  const { saved } = JSON.parse(kindling("run", "loading.json", "--json").stdout).cells;
  expect(saved).toMatchObject({ stages: 3, metric: "rmse", best: { "tree.maxDepth": 3 } });
});

test("a saved model is replaced whole, and any other folder or file is left alone", () => {
  const toSpark = (out) => kindling("convert", "own.json", "--to", "spark", "--out", out);
  expect(toSpark("twice").status).toBe(0);
  mkdirSync(join(folder, "twice/stages/9_older"));
  expect(toSpark("twice").status).toBe(0);
  expect(existsSync(join(folder, "twice/stages/9_older"))).toBe(false);

  save("twice/notes.txt", "mine");
  mkdirSync(join(folder, "project/data"), { recursive: true });
  for (const out of ["twice", "project", "."])
    expect(toSpark(out)).toEqual(failure(1, "holds more than a saved model"));
  expect(toSpark("rentals.csv")).toEqual(failure(1, "There is a file there already"));
  expect(kindling("run", "rentals.json", "--out", "model=project/")).toEqual(
    failure(1, "holds more than a saved model"),
  );
  expect(textOf("twice/notes.txt")).toBe("mine");
});

test("a failure leaves nothing behind", () => {
  const before = readdirSync(folder);
  expect(kindling("convert", "own.json", "--to", "spark", "--out", "no/such")).toEqual(
    failure(1, "no/such: It cannot be written"),
  );
  expect(kindling("convert", "rentals.csv", "--to", "spark", "--out", "new")).toEqual(
    failure(1, "rentals.csv: This is not a model"),
  );
  expect(kindling("convert", "own.json", "--to", "kindling", "--out", "own.zip")).toEqual(
    failure(2, "writes one JSON file"),
  );
  expect(kindling("convert", "slashed", "--to", "spark", "--out", "slashed/")).toEqual(
    failure(2, "which is an input"),
  );
  expect(readdirSync(folder)).toEqual(before);
});
