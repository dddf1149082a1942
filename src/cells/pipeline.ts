import { z } from "zod";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { checkGivenParams } from "../pipeline/check-params.ts";
import { inStage } from "../pipeline/pipeline.ts";
import { requireStage } from "../stages/registry.ts";
import { defineCell } from "./cell-type.ts";
import { stageFields } from "./stage-fields.ts";

const fields = z.strictObject({ stages: z.array(stageFields) });

export type PipelineCell = z.infer<typeof fields>;

export const pipelineCell = defineCell({
  type: "pipeline",
  // Cards are told apart by their ids, so a repeated one is a fault of structure.
  fields: fields.superRefine(({ stages }, context) => {
    const repeated = stages.find(({ id }, index) => stages.findIndex((other) => other.id === id) < index);
    if (repeated)
      context.addIssue({ code: "custom", message: `Two stages have the id ${quote(repeated.id)}` });
  }),
  links: {},
  outputs: { main: "pipeline" },

  // A pipeline has no input, and a search may set what it leaves out. The fit cell checks the rest.
  check({ stages }) {
    if (stages.length === 0) throw new Problem("The pipeline has no stages.", "Add one.");
    for (const { id, stage, params = {} } of stages) {
      try {
        checkGivenParams(requireStage(stage), params);
      } catch (error) {
        throw inStage(error, id);
      }
    }
    return { main: stages };
  },

  run: async ({ stages }) => ({ outputs: { main: stages }, summary: { stages: stages.length } }),
});
