import { expect } from "vitest";
import { parseModel, reportModel, serializeModel } from "../../cells/model-file.ts";
import { writeSparkModel } from "../model-folder.ts";
import { misses, predictionsOf, readFiles } from "./agreement.ts";

/** A model from Spark goes through both forms unchanged, and shows no figure that it lacks. */
export async function expectSoundModel({ stages, inputs, search }) {
  const expected = await predictionsOf(stages);
  const model = { stages, inputs, search, steps: [] };
  expect(await predictionsOf(parseModel(serializeModel(model)).stages)).toEqual(expected);
  const again = await readFiles((await writeSparkModel(stages, { inputs })).files);
  expect(misses(await predictionsOf(again.stages), expected)).toEqual([]);

  const views = stages.flatMap(
    (stage) => stage.definition.show?.(stage.model, stage.params, { page: 0, node: 0 }) ?? [],
  );
  expect(JSON.stringify(views)).not.toMatch(/NaN|undefined|null|-1 iteration/);
  expect(JSON.stringify(reportModel(model))).not.toMatch(/null|"numIter|"r2|"logLikelihood|"ratings/);
}
