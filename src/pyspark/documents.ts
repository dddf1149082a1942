// The two forms of a draft: a script for spark-submit, and a Jupyter notebook.
import type { TextCell } from "../cells/text.ts";
import { assign, call, chain, comment, keywords, literal, statement, type Code } from "./code.ts";
import { SESSION_SETTINGS } from "./session-settings.ts";
import type { Draft, Section } from "./write-cells.ts";

/** By argument: the path that is read unless another is given. */
export type Defaults = Map<string, { path: string; isBeside: boolean }>;

/** The first two lines are ours, since Python looks there for the name of the file's encoding. */
const OPENING = `# Exported from Kindling for PySpark 4. Run it with spark-submit; --help lists its arguments.
# With --master local[1] the numbers are Kindling's. On more partitions Spark draws other random rows.`;

function sessionStatements(title: string, { program, isCaseSensitive }: Draft): string[] {
  const settings = {
    ...SESSION_SETTINGS,
    ...(isCaseSensitive && { "spark.sql.caseSensitive": "true" }),
  };
  const builder = `${program.use("pyspark.sql", "SparkSession")}.builder`;
  const configs = Object.entries(settings).map((setting) => call("config", ...setting.map(literal)));
  return [
    assign("spark", chain(builder, call("appName", literal(title)), ...configs, call("getOrCreate"))),
    'if spark.conf.get("spark.master", "") in ("local", "local[1]"):',
    '    spark.conf.set("spark.sql.shuffle.partitions", "1")',
  ];
}

function defaultCode(
  { program }: Draft,
  { path, isBeside }: { path: string; isBeside: boolean },
  isScript: boolean,
): Code {
  if (!isBeside) return literal(path);
  const maker = program.use("pathlib", "Path");
  const located = isScript
    ? [`${maker}(__file__).resolve().parent / `, literal(path)]
    : chain(call(maker, literal(path)), call("resolve"));
  return ['"file:" + ', call("str", located)];
}

function argumentStatements(draft: Draft, defaults: Defaults): string[] {
  const argument = (name: string, settings: Record<string, Code>): string =>
    statement(
      call(
        "parser.add_argument",
        literal(`--${name}`),
        ...keywords({ metavar: literal("PATH"), ...settings }),
      ),
    );
  return [
    assign("parser", call(draft.program.use("argparse", "ArgumentParser"))),
    ...[...defaults].map(([name, usual]) => argument(name, { default: defaultCode(draft, usual, true) })),
    ...(draft.saves
      ? [argument("output", { help: literal("a new folder for the models and predictions") })]
      : []),
    "args = parser.parse_args()",
  ];
}

function sectionText({ cell, statements }: Section): string {
  return [...(cell.type === "text" ? [] : [comment(`── ${cell.name} ──`)]), ...statements].join("\n");
}

export function scriptOf(title: string, draft: Draft, defaults: Defaults): string {
  const setup = [argumentStatements(draft, defaults), sessionStatements(title, draft)].map((lines) =>
    lines.join("\n"),
  );
  const sections = draft.sections.filter(({ statements }) => statements.length > 0).map(sectionText);
  const head = `${OPENING}\n#\n${comment(title)}\n\n${draft.program.importLines()}`;
  const helpers = draft.program.helperSources();
  const body = [...setup, ...sections, "spark.stop()"].join("\n\n");
  return `${[head, ...helpers, body].join(helpers.length > 0 ? "\n\n\n" : "\n\n")}\n`;
}

function jupyterCell(type: "code" | "markdown", text: string): Record<string, unknown> {
  const results = type === "code" && { execution_count: null, outputs: [] };
  return { cell_type: type, metadata: {}, source: text.split(/(?<=\n)/), ...results };
}

export function ipynbOf(title: string, draft: Draft, defaults: Defaults): string {
  const paths = [...defaults].map(([name, usual]) => [name, defaultCode(draft, usual, false)]);
  const settings = keywords({ ...Object.fromEntries(paths), output: draft.saves ? "None" : undefined });
  const parameters = [
    comment(
      `The paths to read${draft.saves ? ". Set output to a new folder to save the models and predictions" : ""}.`,
    ),
    assign("args", call(draft.program.use("types", "SimpleNamespace"), ...settings)),
  ];
  const session = sessionStatements(title, draft).join("\n");
  const sections = draft.sections
    .filter(({ statements }) => statements.length > 0)
    .map((section) =>
      section.cell.type === "text"
        ? jupyterCell("markdown", (section.cell as unknown as TextCell).text)
        : jupyterCell("code", sectionText(section)),
    );
  const cells = [
    jupyterCell("markdown", `# ${title.replace(/\s+/g, " ").replace(/[\\`*_[\]<>!#$&]/g, "\\$&")}`),
    ...[
      draft.program.importLines(),
      parameters.join("\n"),
      session,
      draft.program.helperSources().join("\n\n\n"),
    ]
      .filter(Boolean)
      .map((text) => jupyterCell("code", text)),
    ...sections,
  ];
  const notebook = {
    cells: cells.map((cell, place) => ({ id: `cell-${place + 1}`, ...cell })),
    metadata: {
      kernelspec: { display_name: "Python 3", language: "python", name: "python3" },
      language_info: { name: "python" },
    },
    nbformat: 4,
    nbformat_minor: 5,
  };
  return `${JSON.stringify(notebook, null, 1)}\n`;
}
