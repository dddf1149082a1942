import { z } from "zod";
import { defineCell } from "./cell-type.ts";
import { absentFile } from "./data.ts";
import { describeModel, modelDetails, reportModel, summarizeModel } from "./model-file.ts";
import { loadModel } from "./model-formats.ts";
import { thresholdFields, thresholdNotes, tunedOnLink, withThreshold } from "./threshold.ts";

const fields = z.strictObject({ file: z.string(), ...thresholdFields });

export type ModelCell = z.infer<typeof fields>;

export const modelCell = defineCell({
  type: "model",
  fields,
  details: modelDetails,
  links: {},
  moreLinks: tunedOnLink,
  outputs: { main: "model" },
  reads: "model",
  check: () => ({}),

  async run(cell, _inputs, { file, pace }) {
    if (!file) throw absentFile(cell.file);
    const { model: loaded, notes } = await loadModel(file, pace);
    const model = { ...loaded, stages: withThreshold(loaded.stages, cell.threshold) };
    return {
      outputs: { main: model },
      summary: { stages: model.stages.length, ...summarizeModel(model) },
      notes: [...notes, ...thresholdNotes(cell)],
      details: async () => describeModel(model),
      report: () => reportModel(model),
    };
  },
});
