// The buttons of a text cell. Each acts on the first fit below it, so that it needs no names of cells.
import type { Cell } from "../../cells/cell-type.ts";
import type { Offer, TextCell } from "../../cells/text.ts";
import type { StageSpec } from "../../pipeline/stage.ts";
import { requireField, type Field, type Schema } from "../../table/schema.ts";
import { changeCell, setField } from "../edits.ts";
import { namesIn } from "../lineage.ts";
import { changePipelines, splitBehind } from "../remedies.ts";
import { withParam } from "../stage-columns.ts";
import { namesTaken } from "../wiring.ts";
import type { Role } from "./column-roles.ts";
import { code, Names } from "./drafting.ts";
import { featureStages } from "./feature-stages.ts";

const ROLES: Partial<Record<Field["type"], Role>> = { string: "category", vector: "vector", array: "words" };
const VOCABULARY = 200;

export function fitBelow(cells: readonly Cell[], name: string): Cell | undefined {
  return cells.slice(cells.findIndex((cell) => cell.name === name)).find(({ type }) => type === "fit");
}

function withFeature(specs: StageSpec[], { name, type, hasMissing }: Field, schema: Schema): StageSpec[] {
  const place = specs.findLastIndex(({ stage }) => stage === "VectorAssembler");
  if (place < 0) return specs;
  const feature = { name, role: ROLES[type] ?? "number", hasMissing };
  const [names, ids] = [new Names(namesTaken(specs, schema)), new Names(specs.map(({ id }) => id))];
  const { stages, outputs } = featureStages([feature], { isOneHot: true, vocabSize: VOCABULARY }, names, ids);
  const inputCols = [...new Set([...namesIn(specs[place], "inputCols"), ...outputs])];
  return specs.toSpliced(place, 1, ...stages, withParam(specs[place], "inputCols", inputCols));
}

function splitByTime(cells: readonly Cell[], fit: Cell, column: string): Cell[] {
  const split = changeCell(cells, splitBehind(cells, fit)?.name ?? "", (cell) => ({
    ...cell,
    kind: "time",
    column,
  }));
  if (fit.search === undefined) return split;
  return setField(
    setField(split, fit.name, ["search", "stratified"], undefined),
    fit.name,
    ["search", "timeCol"],
    column,
  );
}

function outcomeWords({ kind, column }: Offer): string {
  return kind === "putBack"
    ? `${code(column)} was put back.`
    : `The split and the folds now go forward in ${code(column)}.`;
}

/** `schema` is that of the rows which the fit learns from. The text gets a line on what changed. */
export function takeOffer(
  cells: readonly Cell[],
  note: Cell & TextCell,
  offer: Offer,
  schema: Schema,
): Cell[] {
  const fit = fitBelow(cells, note.name);
  if (!fit) return [...cells];
  const field = requireField(schema, offer.column);
  const edited =
    offer.kind === "putBack"
      ? changePipelines(cells, fit, (specs) => withFeature(specs, field, schema))
      : splitByTime(cells, fit, field.name);
  const left = note.offers?.filter((other) => other !== offer) ?? [];
  const noted = setField(edited, note.name, ["text"], `${note.text}\n\n${outcomeWords(offer)}`);
  return setField(noted, note.name, ["offers"], left.length > 0 ? left : undefined);
}
