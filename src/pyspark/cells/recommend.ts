import { DEFAULT_LIST_LENGTH } from "../../cells/evaluate-lists.ts";
import { picksSchema, requireRecommender, type RecommendCell } from "../../cells/recommend.ts";
import { attempt } from "../../base/problem.ts";
import { schemaAfterAll } from "../../pipeline/pipeline.ts";
import type { FittedStage } from "../../pipeline/stage.ts";
import { pairsOf } from "../../stages/feature/column-pairs.ts";
import { idField, type Recommender } from "../../stages/recommendation/recommender.ts";
import { otherSide, type Audience } from "../../stages/recommendation/top-picks.ts";
import { knownMean } from "../../stages/regression/regressor.ts";
import { findField, type Field, type Schema } from "../../table/schema.ts";
import { defineWriter, type WrittenModel } from "../cell-writer.ts";
import { assign, call, chain, float, keywords, literal, statement, type Code } from "../code.ts";
import type { Program } from "../program.ts";
import { castName } from "../types.ts";
import { saving } from "./fit.ts";

interface Listing {
  variable: string;
  model: WrittenModel;
  /** The variable of the table that a field names. */
  rowsOf(field: "rated" | "heldOut"): string;
}

interface ListingCode {
  definition: string;
  /** Whom the lists are for, and what they are held against. */
  narrowing: string[];
  table: Code;
  schema: Schema;
}

/** What a model from a file has learned. */
const learnedIn = ({ stages }: WrittenModel): Recommender =>
  (stages[requireRecommender(stages)] as FittedStage).model as Recommender;

/** The column that the ids come from: for those of a StringIndexer, the one that it read. */
function idsOf(model: WrittenModel, side: Audience): Field {
  const { stages, training } = model;
  if (!training) return idField(learnedIn(model)[side]);
  const index = requireRecommender(stages);
  const name = String(stages[index].params[side === "users" ? "userCol" : "itemCol"]);
  const before = stages.slice(0, index);
  const indexed = before
    .flatMap(({ definition, params }) => (definition.name === "StringIndexer" ? pairsOf(params) : []))
    .find(({ output }) => output === name);
  if (indexed) return { name: indexed.input, type: "string" };
  const schema = attempt(() => schemaAfterAll(before, training.schema)).value ?? training.schema;
  return { name, type: findField(schema, name)?.type === "string" ? "string" : "integer" };
}

function holdingOut(program: Program, { variable, model, rowsOf }: Listing): string {
  const { ratingCol, implicitPrefs } = model.stages[requireRecommender(model.stages)].params;
  const rows = rowsOf("heldOut");
  const mean = model.training ? undefined : knownMean(learnedIn(model));
  const least = mean === undefined ? (model.training?.variable ?? rows) : float(mean);
  const settings =
    ratingCol === ""
      ? []
      : keywords({ ratings: program.column(String(ratingCol)), least: implicitPrefs ? undefined : least });
  return statement(call(`${variable}.hold_out`, rows, ...settings));
}

export function listingCode(program: Program, cell: RecommendCell, listing: Listing): ListingCode {
  const { for: audience = "users", count = DEFAULT_LIST_LENGTH, only, rated, heldOut } = cell;
  const { variable, model, rowsOf } = listing;
  const ids = [audience, otherSide(audience)].map((side) => idsOf(model, side));
  const schema = picksSchema(ids[0], ids[1], heldOut !== undefined);
  const settings = keywords({
    count: literal(count),
    for_items: audience === "items" ? "True" : undefined,
    rated: rated === undefined ? undefined : rowsOf("rated"),
    id_types: ids.some(({ type }) => type === "string") ? literal(ids.map(castName)) : undefined,
  });
  return {
    definition: assign(variable, call(program.helper("Recommendations"), model.variable, ...settings)),
    narrowing: [
      ...(only === undefined ? [] : [statement(call(`${variable}.only`, literal(String(only))))]),
      ...(heldOut === undefined ? [] : [holdingOut(program, listing)]),
    ],
    table: chain(`${variable}.table()`, call("toDF", ...schema.map(({ name }) => program.column(name)))),
    schema,
  };
}

export const recommendWriter = defineWriter<RecommendCell>({
  write(cell, writing) {
    const { program } = writing;
    const variable = program.variable(cell.name);
    const lists = program.variable(cell.name, "lists");
    const { definition, narrowing, table, schema } = listingCode(program, cell, {
      variable: lists,
      model: writing.model("model"),
      rowsOf: (field) => writing.table(field).variable,
    });
    const scoring = statement(call("print", literal(`${cell.name}:`), `${lists}.scores()`));
    return {
      statements: [
        definition,
        ...narrowing,
        assign(variable, table),
        `${variable}.show()`,
        ...(cell.heldOut === undefined ? [] : [scoring]),
        ...saving(writing, variable, `${variable}.write`, "parquet"),
      ],
      tables: { main: { variable, schema } },
    };
  },
});
