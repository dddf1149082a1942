import type { Model } from "../../cells/model-file.ts";
import type { ModelCell } from "../../cells/model.ts";
import { writeSparkModel } from "../../spark/model-folder.ts";
import { defineWriter } from "../cell-writer.ts";
import { assign, call, type Code } from "../code.ts";
import type { Program } from "../program.ts";

/** As Spark's folder, with the columns named as the program has them. */
export async function modelFolder(
  program: Program,
  { stages, inputs }: Model,
): Promise<Map<string, Uint8Array>> {
  const { files } = await writeSparkModel(stages, { inputs, columnName: (name) => program.columnName(name) });
  return files;
}

export function loadingCode(program: Program, path: Code): Code {
  return call(`${program.use("pyspark.ml", "PipelineModel")}.load`, path);
}

export const modelWriter = defineWriter<ModelCell>({
  async write({ name }, writing) {
    const { program } = writing;
    const model = writing.ownModel as Model;
    const variable = program.variable(name);
    const files = await modelFolder(program, model);
    const why = "It is the model, in the form that Spark saves.";
    const path = writing.path({ kind: "companion", ending: "spark", why, make: async () => files });
    return {
      statements: [assign(variable, loadingCode(program, path))],
      model: { variable, stages: model.stages, steps: model.steps, extraColumns: [] },
    };
  },
});
