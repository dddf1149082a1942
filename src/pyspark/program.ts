// What the statements of one Python program share: its imports, its helpers, and the names of its variables and columns.
import { freeName } from "../base/words.ts";
import { call, literal, type Code } from "./code.ts";
import { HELPERS } from "./helpers.ts";

const KEYWORDS = `and as assert async await break class continue def del elif else except finally for from global if import in
  is lambda nonlocal not or pass raise return try while with yield match case type`;
const BUILTINS = `abs all any bool classmethod dict enumerate filter float format getattr hash id input int isinstance iter len list
  map max min next object open print range repr round set slice sorted str sum super tuple zip`;
/** What scripts and their helpers use themselves. */
const OWN = `spark args argparse parser name metric score candidate param value seed pair training validation accumulate
  vector_to_array array_to_vector reduce emit kindling_spark`;

const HELPERS_NAMES = [...HELPERS].flatMap(([name, { imports }]) => [
  name,
  ...imports.map((each) => each.name),
]);

/** Spark's stages take a dot for a path and a star for every column, and its SQL takes `${` for a variable. */
const UNSAFE_IN_NAME = /[.`*]|\$(?=\{)/g;

export class Program {
  private readonly imported = new Map<string, Set<string>>();
  private readonly helpers = new Set<string>();
  private readonly taken = new Set([...`${KEYWORDS} ${BUILTINS} ${OWN}`.split(/\s+/), ...HELPERS_NAMES]);
  private readonly columns = new Map<string, string>();

  /** `columnNames` are those that a renamed column must keep clear of. */
  constructor(private readonly columnNames: Iterable<string> = []) {}

  /** Imports a name, and gives it. */
  use(module: string, name: string): string {
    this.imported.set(module, (this.imported.get(module) ?? new Set<string>()).add(name));
    return name.replace(/.* as /, "");
  }

  /** Puts one of the functions or classes of `helpers/` into the program, and gives its name. */
  helper(wanted: string): string {
    const helper = HELPERS.get(wanted);
    if (!helper) throw new TypeError(`${wanted} is no helper`);
    if (this.helpers.has(wanted)) return wanted;
    this.helpers.add(wanted);
    for (const { module, name } of helper.imports) this.use(module, name);
    for (const name of helper.needs) this.helper(name);
    return wanted;
  }

  /** A call of one of Spark's SQL functions. */
  sql(name: string, ...items: Code[]): Code {
    return call(`${this.use("pyspark.sql", "functions as F")}.${name}`, ...items);
  }

  /** A new variable, named as near to the words as Python allows. */
  variable(...words: string[]): string {
    const snake = words
      .join("_")
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/([a-z\d])([A-Z])/g, "$1_$2")
      .toLowerCase()
      .replace(/[^a-z\d]+/g, "_")
      .slice(0, 40)
      .replace(/^_|_$/g, "");
    const name = freeName(/^[a-z]/.test(snake) ? snake : `cell${snake && "_"}${snake}`, this.taken);
    this.taken.add(name);
    return name;
  }

  /** What a column is called in Spark. */
  columnName(name: string): string {
    const safe = name.replace(UNSAFE_IN_NAME, "_");
    if (safe === name) return name;
    const known = this.columns.get(name) ?? freeName(safe, [...this.columnNames, ...this.columns.values()]);
    this.columns.set(name, known);
    return known;
  }

  /** That name as a string. */
  column(name: string): Code {
    return literal(this.columnName(name));
  }

  /** `F.col` of that name. */
  col(name: string): Code {
    return this.sql("col", this.column(name));
  }

  /** By their own names: what the renamed columns are called. */
  get renamed(): ReadonlyMap<string, string> {
    return this.columns;
  }

  /** Python's own modules come first. */
  importLines(): string {
    const lines = [...this.imported]
      .toSorted(([left], [right]) => (left < right ? -1 : 1))
      .map(([module, names]) => {
        const sorted = [...names].toSorted();
        const line = `from ${module} import ${sorted.join(", ")}`;
        const broken = `from ${module} import (\n${sorted.map((name) => `    ${name},\n`).join("")})`;
        return line.length > 100 ? broken : line;
      });
    const isSparks = (line: string): boolean => line.startsWith("from pyspark");
    const groups = [lines.filter((line) => !isSparks(line)), lines.filter(isSparks)];
    return groups
      .map((group) => group.join("\n"))
      .filter(Boolean)
      .join("\n\n");
  }

  helperSources(): string[] {
    return [...HELPERS].filter(([name]) => this.helpers.has(name)).map(([, { source }]) => source);
  }
}
