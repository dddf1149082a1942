// Runs one notebook in Kindling and on Spark, and holds the results against each other.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect } from "vitest";
import { SparkDriver } from "../cli/spark/driver.ts";
import { COMMAND } from "../scripts/serve-app.ts";
import { revive } from "../src/base/json.ts";
import { tableOf } from "../src/cluster/frames.ts";
import { SparkWorkspace } from "../src/cluster/spark-workspace.ts";
import { parseLink } from "../src/notebook/links.ts";
import { runAll } from "../src/notebook/run-all.ts";
import { Workspace } from "../src/notebook/workspace.ts";
import { inlineTrainers } from "../src/testing/running.ts";
import { contentsOf } from "../src/testing/tables.ts";
import { sparkPython } from "./python.ts";

const NEVER = new AbortController().signal;

export function sparkEnvironment() {
  const python = sparkPython();
  const PATH = `${dirname(python)}${process.platform === "win32" ? ";" : ":"}${process.env.PATH}`;
  return {
    ...process.env,
    PATH,
    KINDLING_PYTHON: python,
    PYSPARK_PYTHON: python,
    SPARK_LOCAL_IP: "127.0.0.1",
  };
}

/** A folder that lasts for the test file, and the built command to run in it. `save` takes text, bytes or JSON. */
export function sparkFolder() {
  const folder = mkdtempSync(join(tmpdir(), "kindling-test-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  function save(name, content) {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  // The logs of failed runs go with the folder.
  const env = () => ({ ...sparkEnvironment(), TZ: "Pacific/Auckland", TMPDIR: folder });
  const start = (command, words) =>
    spawnSync(command, words, {
      cwd: folder,
      encoding: "utf8",
      env: env(),
      maxBuffer: 2 ** 28,
      timeout: 800_000,
    });
  return { folder, save, env, start, kindling: (...words) => start(process.execPath, [COMMAND, ...words]) };
}

/** A stored column is all sparse or all dense, while Spark chooses row by row. */
function inFull({ size, indices, values }) {
  const full = Array(size).fill(0);
  for (const [place, value] of values.entries()) full[indices?.[place] ?? place] = value;
  return full;
}

/** Each place at which `theirs` differs from `ours`. Numbers may be `within` × max(1, |ours|) apart. */
export function differences(ours, theirs, within = 1e-9, path = "") {
  if (typeof ours === "number" && typeof theirs === "number") {
    const isNear = Object.is(ours, theirs) || Math.abs(ours - theirs) <= within * Math.max(1, Math.abs(ours));
    return isNear ? [] : [`${path}: ${ours} here, ${theirs} on Spark`];
  }
  if (ours === theirs) return [];
  if (ours?.indices !== undefined && theirs?.indices !== undefined)
    return differences(inFull(ours), inFull(theirs), within, path);
  if (!(ours instanceof Object && theirs instanceof Object) || ours.length !== theirs.length)
    return [
      `${path}: ${JSON.stringify(ours)?.slice(0, 400)} here, ${JSON.stringify(theirs)?.slice(0, 400)} on Spark`,
    ];
  const keys = Object.keys({ ...ours, ...theirs });
  return keys.flatMap((key) => differences(ours[key], theirs[key], within, `${path}.${key}`));
}

export function expectAlike(ours, theirs, within) {
  expect(ours).toBeDefined();
  expect(differences(ours, theirs, within).slice(0, 12)).toEqual([]);
}

/** By name, each cell's result, or else its fault. `contents` gives a table's columns, as in `parts.train`. */
async function runIn(workspace, cells, files, tableAt) {
  const fileFor = ({ file }) => (file === undefined ? undefined : new File([files[file]], file));
  const endings = await runAll(cells, workspace, {
    fileFor,
    fileIdentity: ({ file }) => String(files[file]),
    wantsDetails: true,
  });
  const results = Object.fromEntries([...endings].map(([name, ending]) => [name, ending.result ?? ending]));
  async function contents(link) {
    const { cell, part } = parseLink(link);
    expect(results[cell].fault).toBeUndefined();
    return contentsOf(await tableAt({ signature: results[cell].signature, part }));
  }
  return { ...results, contents, workspace };
}

export function runLocally(cells, files) {
  const workspace = new Workspace(inlineTrainers());
  return runIn(workspace, cells, files, (port) => workspace.viewer(port).table);
}

/** One Spark session for the test file. `files` has the content of each file by its name. Tables give their first 500 rows. */
export function sharedSpark(flags = () => ({ spark: "local[1]" })) {
  let started;
  afterAll(async () => {
    const driver = await started;
    await driver?.workspace.driver.close();
    if (driver) rmSync(dirname(driver.workspace.driver.logPath), { recursive: true, force: true });
  });
  async function start() {
    Object.assign(process.env, sparkEnvironment());
    const driver = await SparkDriver.start(flags(), NEVER);
    return { workspace: new SparkWorkspace(driver, new Workspace(inlineTrainers())) };
  }
  async function runWithDetails(cells, files) {
    const { workspace } = await (started ??= start());
    await workspace.keepOnly(new Set(), NEVER);
    return runIn(workspace, cells, files, async (port) => tableOf(await workspace.preview(port, NEVER)));
  }
  const runBoth = async (cells, files) => ({
    local: await runLocally(cells, files),
    spark: await runWithDetails(cells, files),
  });
  return { runWithDetails, runBoth };
}

/**
 * Exports the cells with the command, and runs the script under spark-submit. `ask` has Python expressions over the
 * script's variables, whose values come back under the same keys. `columns(frame)` gives a DataFrame's columns there.
 */
export function runScript({ folder, save, start, kindling }, cells, files, ask = {}, words = []) {
  for (const [name, content] of Object.entries(files)) save(name, content);
  save("notebook.json", { kindling: 1, title: "Test", cells });
  const exported = kindling("export", "notebook.json", "--to", "pyspark", "--out", "script.py");
  expect(exported.status, exported.stderr).toBe(0);
  const script = readFileSync(join(folder, "script.py"), "utf8");
  const asking = [
    `import json, sys; sys.path.append(${JSON.stringify(join(COMMAND, "../../python"))})`,
    "from kindling_spark.values import plain as _plain",
    "def columns(frame): rows = frame.collect(); return {name: [row[name] for row in rows] for name in frame.columns}",
    `print("ANSWERS", json.dumps(_plain({${Object.entries(ask).map(([key, code]) => `${JSON.stringify(key)}: ${code}`)}})))`,
  ];
  save(
    "asking.py",
    script.replace(/^spark\.stop\(\)$/m, () => asking.join("\n")),
  );
  const { status, stdout, stderr } = start("spark-submit", [
    "--master",
    "local[1]",
    "--conf",
    "spark.ui.enabled=false",
    "asking.py",
    ...words,
  ]);
  expect(status, stdout.slice(-3000) + stderr.slice(-500)).toBe(0);
  return {
    answers: revive(JSON.parse(/^ANSWERS (.*)$/m.exec(stdout)[1])),
    script,
    stdout,
    notes: exported.stderr,
  };
}
