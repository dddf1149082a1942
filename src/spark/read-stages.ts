// From the folders of stages to their models.
import { arisenIn, Problem } from "../base/problem.ts";
import { damagedFile, refusingDamage } from "../formats/common/binary.ts";
import { learns } from "../pipeline/pipeline.ts";
import type { FittedStage, Stage, StageDefinition } from "../pipeline/stage.ts";
import { pairsOf } from "../stages/feature/column-pairs.ts";
import type { Known, Reading } from "./codec.ts";
import { labelsIn } from "./codecs/categories.ts";
import { codecOf } from "./codecs/registry.ts";
import type { Flow } from "./flow.ts";
import type { SavedFolder } from "./saved-folder.ts";

export interface SavedStage extends Stage, Pick<Known, "classes" | "labelMean"> {
  folder: SavedFolder;
  /** The stages that only Spark needed ahead of this one. */
  helpers: SavedFolder[];
}

/** Names the stage in any problem, and words a failure to make sense of its files. */
export async function inFolder<T>(folder: SavedFolder, work: () => T | Promise<T>): Promise<T> {
  try {
    return await refusingDamage("model", folder.path || "its folder", work);
  } catch (error) {
    throw arisenIn(folder.className, error);
  }
}

async function numberedIdsIn(helpers: SavedFolder[]): Promise<Map<string, string[]>> {
  const ids = new Map<string, string[]>();
  for (const helper of helpers.filter(({ className }) => className === "StringIndexerModel")) {
    const labels = await labelsIn(helper);
    for (const [index, { output }] of pairsOf(helper.params).entries()) ids.set(output, labels[index]);
  }
  return ids;
}

async function modelOf(definition: StageDefinition, reading: Reading): Promise<unknown> {
  const codec = codecOf(definition);
  if (!codec) throw new Problem(`Kindling cannot read Spark's ${definition.name}.`, "Fit it in Kindling.");
  const model = await codec.read(reading);
  if (definition.isModel?.(model, reading.params)) return model;
  throw damagedFile("model", `the figures in ${reading.folder.path || "its folder"} do not fit together`);
}

/** Spark names the slots of a vector otherwise, so a name that is unknown here would fail on every row. */
function unknownSlot(message: string): Problem {
  return new Problem(
    message,
    "In Spark, give the VectorSlicer indices in place of names, and save the model again.",
  );
}

export async function readStages(saved: readonly SavedStage[], flow: Flow): Promise<FittedStage[]> {
  const fitted: FittedStage[] = [];
  for (const { folder, helpers, classes, labelMean, ...stage } of saved) {
    await inFolder(folder, async () => {
      const { definition, params } = stage;
      const known = { classes, labelMean, numberedIds: await numberedIdsIn(helpers) };
      const model = learns(stage)
        ? await modelOf(definition, { ...known, folder, params, flow, modelOf })
        : null;
      const fault = await flow.pass({ ...stage, model });
      if (fault?.param === "names" && flow.sizeOf(String(params.inputCol))) throw unknownSlot(fault.message);
      fitted.push({ ...stage, model });
    });
  }
  return fitted;
}
