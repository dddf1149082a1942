// A model in either of its forms: Kindling's one file, or Spark's folder. The code for the second loads when it is needed.
import { decodeText } from "../base/json.ts";
import { Pace } from "../base/pace.ts";
import { amend, Problem } from "../base/problem.ts";
import { plural } from "../base/words.ts";
import { loadFile, type DataFile } from "../formats/source.ts";
import type { SparkFiles } from "../spark/model-folder.ts";
import { filesIn, hasOnlyModelFiles, isFolderOrZip } from "../spark/saved-files.ts";
import { parseModel, type Model } from "./model-file.ts";
import { choicesFor } from "./model-inputs.ts";

interface Loaded {
  model: Model;
  notes: string[];
}

async function loadFromSpark(file: DataFile, pace: Pace): Promise<Loaded> {
  const { readSparkModel } = await import("../spark/model-folder.ts");
  const { stages, search, notes, inputs: bare } = await readSparkModel(file, pace);
  const inputs = bare.map((input) =>
    input.type === "string" ? { ...input, ...choicesFor(input.name, stages) } : input,
  );
  return { model: { stages, search, inputs, steps: [] }, notes };
}

export async function loadModel(file: DataFile, pace: Pace): Promise<Loaded> {
  try {
    if (await isFolderOrZip(file)) return await loadFromSpark(file, pace);
    return { model: parseModel(decodeText(await loadFile(file))), notes: [] };
  } catch (error) {
    throw amend(error, ({ message }) => ({ message: `${file.name}: ${message}`, fixes: [] }));
  }
}

/** Whether it is a model, with nothing beside it that may hold rows. */
export async function isModelAlone(file: DataFile): Promise<boolean> {
  const pace = new Pace();
  try {
    await loadModel(file, pace);
    return !(await isFolderOrZip(file)) || hasOnlyModelFiles(await filesIn(file, pace));
  } catch (error) {
    if (error instanceof Problem) return false;
    throw error;
  }
}

export async function sparkFilesOf({ stages, inputs, steps }: Model): Promise<SparkFiles> {
  const { writeSparkModel } = await import("../spark/model-folder.ts");
  const { files, notes } = await writeSparkModel(stages, { inputs });
  if (steps.length === 0) return { files, notes };
  const left = `The folder lacks the ${plural(steps.length, "table step")} that made the training rows, so give Spark rows like those.`;
  return { files, notes: [...notes, left] };
}
