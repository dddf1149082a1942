// Writes a model as Kindling's file, or as Spark's folder.
import { Pace } from "../src/base/pace.ts";
import { arisenIn } from "../src/base/problem.ts";
import { plural, quote } from "../src/base/words.ts";
import { serializeModel, type Model } from "../src/cells/model-file.ts";
import { loadModel, sparkFilesOf } from "../src/cells/model-formats.ts";
import { zipOf } from "../src/formats/archive/folder.ts";
import { WrongCall } from "./exit.ts";
import { openFile, writeWhole } from "./files.ts";
import { requireReplaceable, writeModelFolder } from "./model-folder.ts";
import { requireNewPaths } from "./running.ts";
import { printable } from "./terminal.ts";

export const MODEL_FORMS = ["spark", "kindling"] as const;
type ModelForm = (typeof MODEL_FORMS)[number];

const ZIP = /\.zip$/i;

function formOf(path: string): ModelForm {
  return /(\.zip|\.spark|[/\\])$/i.test(path) ? "spark" : "kindling";
}

function printNotes(path: string, notes: string[]): void {
  for (const note of notes) console.error(printable(`note on ${path}: ${note}`));
}

/** For a mistake that is better found before a run than after it. */
export function checkModelPath(path: string, form = formOf(path)): void {
  if (form === "spark" && !ZIP.test(path)) requireReplaceable(path);
}

/** Unless `form` says otherwise, a path that ends in .zip, .spark or a slash gets Spark's folder. */
export async function writeModelFor(path: string, model: Model, form = formOf(path)): Promise<void> {
  if (form === "kindling") return writeWhole(path, async (write) => write(serializeModel(model)));
  const { files, notes } = await sparkFilesOf(model).catch((error: unknown) => {
    throw arisenIn(path, error);
  });
  if (ZIP.test(path)) await writeWhole(path, async (write) => write(zipOf(files)));
  else writeModelFolder(path, files);
  return printNotes(path, notes);
}

export async function convert(path: string, { to, out }: { to: ModelForm; out: string }): Promise<void> {
  if (to === "kindling" && formOf(out) === "spark")
    throw new WrongCall(
      `--to kindling writes one JSON file, but ${quote(out)} names a folder or a zip. End it in .json.`,
    );
  requireNewPaths([out], [path]);
  checkModelPath(out, to);
  const { model, notes } = await loadModel(openFile(path), new Pace());
  printNotes(path, notes);
  await writeModelFor(out, model, to);
  console.log(printable(`Wrote a model of ${plural(model.stages.length, "stage")} to ${out}.`));
}
