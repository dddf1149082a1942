// From what a learner reads, back to the columns that the person brought.
import { columnsNamed } from "../pipeline/pipeline.ts";
import type { FittedStage, Stage } from "../pipeline/stage.ts";
import { isVectorColumn } from "../table/column.ts";
import { slotAt } from "../table/slots.ts";
import { columnOf, segmentsIn, type Table } from "../table/table.ts";

/** These change each slot in its place. */
const KEEPS_SLOTS = /Scaler$|^(VectorIndexer|IDF|Normalizer|ElementwiseProduct|Binarizer)$/;

function makerOf<S extends Stage>(
  stages: readonly S[],
  name: string,
): { stage: S; before: S[]; sources: string[] } | undefined {
  const place = stages.findLastIndex((stage) =>
    columnsNamed(stage, (spec) => "gives" in spec).includes(name),
  );
  if (place < 0) return undefined;
  const stage = stages[place];
  const inputs = columnsNamed(stage, (spec) => "accepts" in spec && !("onlyForFitting" in spec));
  const { outputCols } = stage.params;
  const sources = Array.isArray(outputCols) ? [inputs[outputCols.indexOf(name)]] : inputs;
  return { stage, before: stages.slice(0, place), sources };
}

export function ownColumns(stages: readonly Stage[], name: string): string[] {
  const maker = makerOf(stages, name);
  return maker ? [...new Set(maker.sources.flatMap((source) => ownColumns(maker.before, source)))] : [name];
}

/** The last stage that predicts a number or a class. */
export function learnerOf<S extends Stage>(stages: readonly S[]): S | undefined {
  return stages.findLast(
    ({ definition: { family } }) => family === "Regression" || family === "Classification",
  );
}

/** The person's column that the learner predicts. */
export function ownLabel(stages: readonly Stage[]): string | undefined {
  const learner = learnerOf(stages);
  const columns = learner ? ownColumns(stages, String(learner.params.labelCol)) : [];
  return columns.length === 1 ? columns[0] : undefined;
}

/** Those that it predicts from. */
export function ownFeatures(stages: readonly Stage[]): string[] {
  const learner = learnerOf(stages);
  return learner ? ownColumns(stages, String(learner.params.featuresCol)) : [];
}

/** The column behind one slot, or those that it mixes. `scored` has been through all the stages. */
export function ownerOfSlot(
  stages: readonly FittedStage[],
  scored: Table,
  name: string,
  slot: number,
): string {
  const maker = makerOf(stages, name);
  if (!maker)
    return isVectorColumn(columnOf(scored, name)) ? slotAt(segmentsIn(scored, name), slot).name : name;
  const { stage, before, sources } = maker;
  if (stage.definition.name === "VectorAssembler") {
    let place = slot;
    for (const source of sources) {
      const column = columnOf(scored, source);
      const size = isVectorColumn(column) ? column.size : 1;
      if (place < size) return ownerOfSlot(before, scored, source, place);
      place -= size;
    }
  }
  if (KEEPS_SLOTS.test(stage.definition.name)) return ownerOfSlot(before, scored, sources[0], slot);
  const picked = stage.definition.name.endsWith("Selector")
    ? (stage.model as { kept: Int32Array }).kept
    : stage.params.indices;
  const earlierSlot = (picked as ArrayLike<number> | undefined)?.[slot];
  if (earlierSlot !== undefined) return ownerOfSlot(before, scored, sources[0], earlierSlot);
  return ownColumns(stages, name).join(" & ");
}
