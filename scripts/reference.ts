// Writes docs/reference.md from the definitions of the stages and evaluators.
import { groupBy } from "../src/base/collections.ts";
import { joinWords } from "../src/base/words.ts";
import { EVALUATORS } from "../src/evaluation/evaluators.ts";
import { expectation, spellInfinities } from "../src/pipeline/check-params.ts";
import type { Param, Params } from "../src/pipeline/params.ts";
import type { StageDefinition } from "../src/pipeline/stage.ts";
import { STAGES } from "../src/stages/registry.ts";

const LONGEST_VALUE = 40;

/** The stages of pyspark.ml 4.3.0 that Kindling lacks. */
export const ABSENT_STAGES = [
  "AFTSurvivalRegression",
  "BucketedRandomProjectionLSH",
  "DCT",
  "FPGrowth",
  "MinHashLSH",
  "PowerIterationClustering",
  "PrefixSpan",
  "RFormula",
  "SQLTransformer",
  "VectorSizeHint",
  "Word2Vec",
];

function tableOf(headings: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}

function valueText(value: unknown): string {
  const text = Number.isNaN(value) ? "NaN" : JSON.stringify(spellInfinities(value));
  return text.length > LONGEST_VALUE ? "Spark's list" : `\`${text}\``;
}

function defaultText({ default: value, starter }: Param): string {
  const own = value === undefined || value === "" ? "none" : valueText(value);
  return starter === undefined || value === undefined ? own : `${own}; a new card has ${valueText(starter)}`;
}

function paramTable(params: Params): string {
  const rows = Object.entries(params).map(([name, param]) => [
    `\`${name}\``,
    expectation(param),
    defaultText(param),
    param.help,
  ]);
  return tableOf(["Param", "Takes", "Default", "Meaning"], rows);
}

function overview(): string {
  const rows = STAGES.toSorted((left, right) => (left.name < right.name ? -1 : 1)).map(
    ({ name, family, followsSpark }) => [
      `[${name}](#${name.toLowerCase()})`,
      family,
      followsSpark.level,
      followsSpark.note ?? "",
    ],
  );
  return tableOf(["Stage", "Family", "Follows Spark", "Where it differs"], rows);
}

function section({ name, title, help, params }: StageDefinition): string[] {
  return [`### ${name}`, `**${title}.** ${help}`, paramTable(params)];
}

export function referenceText(): string {
  const families = groupBy(STAGES, ({ family }) => family);
  const blocks = [
    "# Reference",
    "`npm run reference` writes this page from the stages' definitions.",
    `Kindling has ${STAGES.length} of the ${STAGES.length + ABSENT_STAGES.length} stages of \`pyspark.ml\` 4.3.0. ` +
      `It lacks ${joinWords(ABSENT_STAGES, "and", Infinity)}.`,
    "_Exact_ is to 1e-9, against Spark on one partition and with the same seed. _Close_ takes the same steps, with rounding that adds up.",
    overview(),
    ...families.flatMap((stages) => [`## ${stages[0].family}`, ...stages.flatMap(section)]),
    "## Evaluators",
    "All are exact.",
    ...EVALUATORS.flatMap(({ name, params }) => [`### ${name}`, paramTable(params)]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
