// The stages that turn a table's columns into one vector.
import type { StageSpec } from "../../pipeline/stage.ts";
import type { Feature, Role } from "./column-roles.ts";
import { codes, Names } from "./drafting.ts";

const ENCODER_SMOOTHING = 10;

export interface Encoding {
  /** Trees split on a category's number. Others need a slot for each category. */
  isOneHot: boolean;
  /** Where given, a column of many categories is replaced by the mean of this label. */
  meanOf?: string;
  vocabSize: number;
}

function named(features: readonly Feature[], ...roles: Role[]): string[] {
  return features.filter(({ role }) => roles.includes(role)).map(({ name }) => name);
}

/** `outputs` are the columns to assemble. */
export function featureStages(
  features: readonly Feature[],
  how: Encoding,
  names: Names,
  ids = new Names([]),
): { stages: StageSpec[]; outputs: string[] } {
  const stages: StageSpec[] = [];
  /** By the person's column, the latest that was made of it. */
  const latest = new Map(features.map(({ name }) => [name, name]));
  function advance(column: string, suffix: string): string {
    const name = names.claim(`${column}_${suffix}`);
    latest.set(column, name);
    return name;
  }
  function addForAll(id: string, stage: string, columns: string[], suffix: string, params: object): void {
    if (columns.length === 0) return;
    const inputCols = columns.map((column) => latest.get(column));
    stages.push({
      id: ids.claim(id),
      stage,
      params: { inputCols, outputCols: columns.map((column) => advance(column, suffix)), ...params },
    });
  }
  function addForOne(id: string, stage: string, column: string, params: object): void {
    stages.push({
      id: ids.claim(id),
      stage,
      params: { inputCol: latest.get(column), outputCol: advance(column, id), ...params },
    });
  }

  const keep = { handleInvalid: "keep" };
  const many = named(features, "manyCategories");
  const gappy = features.filter(({ hasMissing }) => hasMissing);
  addForAll("fill", "Imputer", named(gappy, "number", "flag"), "filled", { strategy: "median" });
  addForAll("index", "StringIndexer", named(features, "category", "manyCategories"), "index", keep);
  const averaged = how.meanOf === undefined ? [] : many;
  addForAll("average", "TargetEncoder", averaged, "mean", {
    labelCol: how.meanOf,
    targetType: "continuous",
    smoothing: ENCODER_SMOOTHING,
    ...keep,
  });
  addForAll(
    "encode",
    "OneHotEncoder",
    [...(how.isOneHot ? named(features, "category") : []), ...(how.meanOf === undefined ? many : [])],
    "hot",
    keep,
  );
  for (const { name, role } of features.filter((each) => each.role === "text" || each.role === "words")) {
    if (role === "text") addForOne("words", "RegexTokenizer", name, { pattern: "[^\\p{L}\\p{N}]+" });
    addForOne("counts", "CountVectorizer", name, { vocabSize: how.vocabSize, minDF: 1, binary: true });
  }
  return { stages, outputs: [...latest.values()] };
}

export function assembled(
  { stages, outputs }: ReturnType<typeof featureStages>,
  outputCol: string,
): StageSpec[] {
  return [...stages, { id: "assemble", stage: "VectorAssembler", params: { inputCols: outputs, outputCol } }];
}

/** What those stages do, as a Markdown list. */
export function featureWords(features: readonly Feature[], isAveraged: boolean): string {
  const gappy = features.filter(({ hasMissing }) => hasMissing);
  const lines: [string[], string][] = [
    [named(gappy, "number", "flag"), "a missing value becomes the median of the training rows"],
    [
      named(features, "category"),
      "categories, where one that was never seen counts as a category of its own",
    ],
    [
      named(features, "manyCategories"),
      isAveraged
        ? "many categories, so each stands as its mean label in the training rows"
        : "many categories, each with a slot of its own",
    ],
    [named(features, "text", "words"), "free text, read as the words that it holds"],
  ];
  return lines
    .filter(([columns]) => columns.length > 0)
    .map(([columns, words]) => `- ${codes(columns)}: ${words}.`)
    .join("\n");
}
