// What the command does about Spark without one. spark-tests/ has the rest.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { COMMAND } from "../../scripts/serve-app.ts";
import { freePort } from "../../spark-tests/clusters.ts";
import { changedNotebook, rentalNotebook } from "../../src/testing/notebooks.ts";
import { csvOf, rentals } from "../../src/testing/tables.ts";
import { scratchFolder } from "../testing/command.ts";
import { shownMaster } from "./master.ts";

const { folder, save, kindling } = scratchFolder();

function withEnvironment(changes, ...words) {
  const env = { ...process.env, KINDLING_PYTHON: "", KINDLING_HOME: folder, TMPDIR: folder, ...changes };
  return spawnSync(process.execPath, [COMMAND, ...words], { cwd: folder, encoding: "utf8", env });
}

function saveProgram(name, lines) {
  save(name, `#!/bin/sh\n${lines}\n`);
  chmodSync(join(folder, name), 0o755);
}

beforeAll(() => {
  save("rentals.csv", csvOf(rentals(60)));
  save("rentals.json", rentalNotebook());
  save(
    "hashed.json",
    changedNotebook(({ clean, assemble }) => {
      clean.steps.push({ op: "rename", column: "sky", to: "sky.kind" });
      Object.assign(assemble, {
        stage: "FeatureHasher",
        params: { inputCols: ["sky.kind"], outputCol: "raw", numFeatures: 8 },
      });
    }),
  );
  mkdirSync(join(folder, "code"));
});

describe("export", () => {
  test("writes a script that finds its data from where it is", () => {
    expect(kindling("export", "rentals.json", "--to", "pyspark", "--out", "code/rentals.py").stdout).toBe(
      "Wrote code/rentals.py.\n",
    );
    expect(readFileSync(join(folder, "code/rentals.py"), "utf8")).toContain('.parent / "../rentals.csv"');
  });

  test("writes a copy of a file that Spark cannot read, and a model as Spark's folder", () => {
    save("titled.csv", `Rentals\n\n${csvOf(rentals(60))}`);
    kindling("run", "rentals.json", "--out", "model=model.json");
    save(
      "loaded.json",
      changedNotebook((_, { cells }) =>
        cells.splice(3, 2, { name: "model", type: "model", file: "model.json" }),
      ),
    );
    for (const again of [1, 2]) {
      const { status, stderr } = kindling(
        "export",
        "loaded.json",
        "--to",
        "ipynb",
        "--out",
        "code/a.ipynb",
        "--data",
        "rentals=titled.csv",
      );
      expect([again, status, stderr]).toEqual([
        again,
        0,
        expect.stringMatching(/"a.rentals.parquet".*lines above its table/),
      ]);
    }
    expect(JSON.parse(kindling("inspect", "code/a.rentals.parquet", "--json").stdout).rows).toBe(60);
    expect(existsSync(join(folder, "code/a.model.spark/metadata"))).toBe(true);
  });

  test("names a cell that Spark cannot run, and writes nothing", () => {
    const { status, stderr } = kindling("export", "hashed.json", "--to", "pyspark", "--out", "hashed.py");
    expect([status, existsSync(join(folder, "hashed.py"))]).toEqual([1, false]);
    expect(stderr).toMatch(/Cell "model", stage "assemble": FeatureHasher hashes/);
  });
});

describe.skipIf(process.platform === "win32")("run", () => {
  const running = ["run", "rentals.json", "--spark"];

  test.each([
    [["--spark", "mars"], /Give local\[N\]/],
    [["--conf", "a=b"], /--conf goes only with --spark/],
    [["--spark", "local", "--conf", "spark.master=yarn"], /Name the master with --spark/],
    [["--spark", "local", "--cluster", "clean=x"], /not a data cell/],
    [["--spark", "local", "--out", "scored=x.arrow"], /Spark cannot write a table as "x.arrow"/],
    [["--spark", "local", "--out", "model=code"], /"code" exists, and Spark writes over nothing/],
  ])("with %j is a wrong call", (words, message) => {
    expect(kindling("run", "rentals.json", ...words)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test("names a cell that Spark cannot run before it looks for Spark", () => {
    const { status, stderr } = withEnvironment({ PATH: "" }, "run", "hashed.json", "--spark", "local");
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: Spark cannot run this notebook. Cell "model"/),
    ]);
  });

  test("says what is absent, and how to get it", () => {
    expect(withEnvironment({ PATH: "" }, ...running, "local").stderr).toMatch(
      /no Python on PATH.*kindling spark setup/,
    );
    expect(withEnvironment({ KINDLING_PYTHON: "./none" }, ...running, "local").stderr).toMatch(
      /KINDLING_PYTHON is "\.\/none"/,
    );
    saveProgram("python", 'echo "$0"');
    const python = { KINDLING_PYTHON: join(folder, "python") };
    expect(withEnvironment({ ...python, JAVA_HOME: folder }, ...running, "local").stderr).toMatch(
      /needs Java 17.*no Java in JAVA_HOME/,
    );
    saveProgram("java", `echo 'openjdk version "1.8.0_392"' >&2`);
    expect(withEnvironment({ ...python, JAVA_HOME: "", PATH: folder }, ...running, "local").stderr).toMatch(
      /this is Java 8/,
    );
  });

  test("says at once that nothing listens at an address, without its token", async () => {
    const address = `sc://127.0.0.1:${await freePort()}`;
    saveProgram("python", 'echo "$0"');
    const { status, stderr } = withEnvironment(
      { KINDLING_PYTHON: join(folder, "python") },
      ...running,
      `${address}/;token=secret`,
    );
    expect([status, stderr.includes("secret")]).toEqual([1, false]);
    expect(stderr).toContain(`Spark cannot be reached at "${address}": nothing listens there.`);
    expect(existsSync(/The full log is (.*)\.$/m.exec(stderr)[1])).toBe(true);
    expect(shownMaster("spark://a:1,b:2")).toBe("spark://a:1,b:2");
  });

  test("a setup that fails leaves no environment behind", () => {
    saveProgram("python", 'if [ "$2" = venv ]; then mkdir -p "$3"; exit 1; fi; echo "$0"');
    const { status, stderr } = withEnvironment({ KINDLING_PYTHON: join(folder, "python") }, "spark", "setup");
    expect([status, existsSync(join(folder, "spark"))]).toEqual([1, false]);
    expect(stderr).toMatch(/PySpark was not installed/);
  });
});
