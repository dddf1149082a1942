import { z } from "zod";
import { decodeText } from "../base/json.ts";
import { amend } from "../base/problem.ts";
import { loadFile, type DataFile } from "../formats/source.ts";
import { defineCell } from "./cell-type.ts";
import { absentFile } from "./data.ts";
import {
  describeModel,
  modelDetails,
  parseModel,
  reportModel,
  summarizeModel,
  type Model,
} from "./model-file.ts";
import { thresholdFields, thresholdNotes, tunedOnLink, withThreshold } from "./threshold.ts";

const fields = z.strictObject({ file: z.string(), ...thresholdFields });

export type ModelCell = z.infer<typeof fields>;

async function loadModel(file: DataFile): Promise<Model> {
  try {
    return parseModel(decodeText(await loadFile(file)));
  } catch (error) {
    throw amend(error, ({ message }) => ({ message: `${file.name}: ${message}`, fixes: [] }));
  }
}

export const modelCell = defineCell({
  type: "model",
  fields,
  details: modelDetails,
  links: {},
  moreLinks: tunedOnLink,
  outputs: { main: "model" },
  reads: "model",
  check: () => ({}),

  async run(cell, _inputs, { file }) {
    if (!file) throw absentFile(cell.file);
    const loaded = await loadModel(file);
    const model = { ...loaded, stages: withThreshold(loaded.stages, cell.threshold) };
    return {
      outputs: { main: model },
      summary: { stages: model.stages.length, ...summarizeModel(model) },
      notes: thresholdNotes(cell),
      details: async () => describeModel(model),
      report: () => reportModel(model),
    };
  },
});
