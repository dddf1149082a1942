// Sends pipelines and saved models to exchange_models.py, and brings back what it saved and predicted.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "../../scripts/python.ts";
import { Pace } from "../../src/base/pace.ts";
import { zipOf } from "../../src/formats/archive/folder.ts";
import { writeParquet } from "../../src/formats/parquet/write-parquet.ts";
import { PIPELINES, TUNED } from "../../src/spark/testing/cases.ts";
import { NEW_ROWS, TRAINING_ROWS } from "../../src/spark/testing/rows.ts";

const RECORDED = ["common", "text", "ratings", "crossValidated", "split"];

function filesUnder(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = entries.map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.map((path) => [relative(folder, path).replaceAll("\\", "/"), readFileSync(path)]));
}

/** Not through the registry of writers, whose late imports fail once Vite's runner has closed. */
async function parquetOf(table) {
  const pieces = [];
  await writeParquet({ table, pace: new Pace(), write: (piece) => pieces.push(Buffer.from(piece)) });
  return Buffer.concat(pieces);
}

/** `names` are of the cases to fit in Spark, and `saved` has the `files` and `inputs` of the models to load there. */
export async function exchange(python, names, saved = {}) {
  const folder = mkdtempSync(join(tmpdir(), "kindling-models-"));
  function save(path, content) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  try {
    const load = {};
    for (const [name, { files, inputs }] of Object.entries(saved)) {
      for (const [path, bytes] of files) save(`kindling/${name}/${path}`, bytes);
      load[name] = { inputs: inputs.map((input) => input.name) };
    }
    const fit = Object.fromEntries(names.map((name) => [name, TUNED[name] ?? { stages: PIPELINES[name] }]));
    save("jobs.json", JSON.stringify({ fit, load }));
    save("training.parquet", await parquetOf(TRAINING_ROWS));
    save("new.parquet", await parquetOf(NEW_ROWS));
    await promisify(execFile)(python, [join(ROOT, "parity/exchange_models.py"), folder], { cwd: folder });
    const answers = JSON.parse(readFileSync(join(folder, "answers.json"), "utf8"));
    for (const name of names.filter((each) => !answers.fit[each].error))
      answers.fit[name].files = filesUnder(join(folder, "spark", name));
    return answers;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Each archive holds a saved model under `model/`, and beside it what Spark predicted. */
export async function record(python) {
  const { version, fit } = await exchange(python, RECORDED);
  const release = version.split(".").slice(0, 2).join(".");
  for (const [name, { error, files, columns }] of Object.entries(fit)) {
    if (error) throw new Error(`${name}: ${error}`);
    const kept = [...files]
      .filter(([path]) => !path.endsWith(".crc"))
      .map(([path, bytes]) => [`model/${path}`, bytes]);
    const all = new Map([...kept, ["predictions.json", Buffer.from(JSON.stringify(columns))]]);
    writeFileSync(join(ROOT, `src/spark/testing/recorded/${name}-${release}.zip`), zipOf(all));
  }
}
