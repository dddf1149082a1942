// Prints an expression again from its tree, so that Spark gets nothing that Kindling has not parsed.
import { ownSeed } from "../query/sql/functions/random.ts";
import { resolveColumn } from "../query/sql/plan/columns.ts";
import type { Tree } from "../query/sql/tree.ts";
import { INTERVAL_UNITS, typeName, type SqlType } from "../query/sql/types.ts";
import type { Field, Schema } from "../table/schema.ts";
import { formatDate, formatTimestamp } from "../table/values.ts";

/** From loose to tight. */
const LEVELS = [
  ["OR"],
  ["AND"],
  ["NOT"],
  ["predicate"],
  ["=", "<>", "<", "<=", ">", ">=", "<=>"],
  ["|"],
  ["^"],
  ["&"],
  ["<<", ">>", ">>>"],
  ["+", "-", "||"],
  ["*", "/", "%", "DIV"],
  ["sign"],
  ["primary"],
];

const levelNamed = (name: string): number => LEVELS.findIndex((level) => level.includes(name));

/** Words that Spark might take for syntax or for a function, where Kindling takes them for a column. */
const KEYWORDS = new Set(
  `all and any array as between both case cast collate current_date current_time current_timestamp current_user date day days distinct
  div else end escape exists false filter for from grouping__id hour hours ilike in interval is leading like map minute minutes month
  months not null or over regexp rlike second seconds select session_user some struct table then time timestamp trailing true unknown
  user week weeks when year years`.split(/\s+/),
);

const SUFFIXES: Record<string, string> = {
  tinyint: "Y",
  smallint: "S",
  int: "",
  bigint: "L",
  float: "F",
  double: "D",
};
const MATCHERS = ["like", "ilike", "rlike", "regexp"];
const DRAWS = ["rand", "random", "randn"];

export function sqlName(name: string): string {
  const isBare = /^[A-Za-z_]\w*$/.test(name) && !KEYWORDS.has(name.toLowerCase());
  return isBare ? name : `\`${name.replaceAll("`", "``")}\``;
}

/** Spark would put a setting or a variable of the environment in place of `${…}`. */
function sqlText(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&").replaceAll("${", "\\u0024{")}'`;
}

function decimalText(value: number, scale: number): string {
  const [whole, fraction = ""] = value
    .toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 17 })
    .split(".");
  return scale === 0 ? `${whole}BD` : `${whole}.${fraction.padEnd(scale, "0")}`;
}

function literalText(type: SqlType, value: number | string | null): string {
  if (value === null) return "NULL";
  if (typeof value === "string") return sqlText(value);
  switch (type.kind) {
    case "boolean":
      return value === 1 ? "TRUE" : "FALSE";
    case "date":
      return `DATE '${formatDate(value)}'`;
    case "timestamp":
      return `TIMESTAMP '${formatTimestamp(value).replace("T", " ")}'`;
    case "interval":
      return `INTERVAL ${value / INTERVAL_UNITS[type.unit]} ${type.unit.toUpperCase()}`;
    case "decimal":
      return decimalText(value, type.scale);
    default:
      return `${Object.is(value, -0) ? "-0" : value}${SUFFIXES[type.kind]}`;
  }
}

function isMatch(tree: Tree): boolean {
  return tree.kind === "call" && MATCHERS.includes(tree.name);
}

function levelOf(tree: Tree): number {
  if (tree.kind === "chain") return tree.links.length > 0 ? levelNamed(tree.links[0].operator) : 0;
  if (tree.kind === "prefix") return levelNamed(tree.operator === "NOT" ? "NOT" : "sign");
  if (["is", "in", "between"].includes(tree.kind) || isMatch(tree)) return levelNamed("predicate");
  const isSigned = tree.kind === "literal" && typeof tree.value === "number" && 1 / tree.value < 0;
  return levelNamed(isSigned ? "sign" : "primary");
}

class Printer {
  constructor(
    private readonly schema: Schema,
    private readonly nameOf: (field: Field) => string,
  ) {}

  print(tree: Tree): string {
    const inner = (child: Tree): string => this.tighterThan(levelOf(tree), child);
    switch (tree.kind) {
      case "literal":
        return literalText(tree.type, tree.value);
      case "column":
        return sqlName(this.nameOf(resolveColumn(this.schema, tree.name, tree.span)));
      case "unit":
        return tree.name.toUpperCase();
      case "prefix":
        if (tree.operator !== "NOT") return tree.operator + inner(tree.operand);
        return this.predicate(tree.operand, "NOT ") ?? `NOT ${inner(tree.operand)}`;
      case "chain":
        return [
          inner(tree.first),
          ...tree.links.map((link) => `${link.operator} ${inner(link.operand)}`),
        ].join(" ");
      case "case":
        return this.choice(tree);
      case "cast":
        return `${tree.isTry ? "TRY_CAST" : "CAST"}(${this.print(tree.operand)} AS ${typeName(tree.type)})`;
      case "index":
        return `${this.tighterThan(levelNamed("sign"), tree.operand)}[${this.print(tree.index)}]`;
      default:
        return this.predicate(tree, "") ?? this.call(tree as Tree & { kind: "call" });
    }
  }

  private tighterThan(level: number, tree: Tree): string {
    return levelOf(tree) > level ? this.print(tree) : `(${this.print(tree)})`;
  }

  private list(trees: Tree[]): string {
    return trees.map((tree) => this.print(tree)).join(", ");
  }

  /** Undefined where it is none. */
  private predicate(tree: Tree, not: string): string | undefined {
    const value = (child: Tree): string => this.tighterThan(levelNamed("="), child);
    if (tree.kind === "is") return `${value(tree.operand)} IS ${not}${String(tree.value).toUpperCase()}`;
    if (tree.kind === "in") return `${value(tree.operand)} ${not}IN (${this.list(tree.list)})`;
    if (tree.kind === "between")
      return `${value(tree.operand)} ${not}BETWEEN ${value(tree.low)} AND ${value(tree.high)}`;
    if (tree.kind !== "call" || !isMatch(tree)) return undefined;
    const [subject, pattern, escape] = tree.args.map(value);
    return `${subject} ${not}${tree.name.toUpperCase()} ${pattern}${escape ? ` ESCAPE ${escape}` : ""}`;
  }

  private choice({ subject, branches, otherwise }: Tree & { kind: "case" }): string {
    const parts = [
      subject && this.print(subject),
      ...branches.map(({ when, result }) => `WHEN ${this.print(when)} THEN ${this.print(result)}`),
      otherwise && `ELSE ${this.print(otherwise)}`,
    ];
    return `CASE ${parts.filter(Boolean).join(" ")} END`;
  }

  private call({ name, args, span }: Tree & { kind: "call" }): string {
    const isUnseeded = DRAWS.includes(name) && args.length === 0;
    return `${name}(${isUnseeded ? ownSeed(this.schema, span) : this.list(args)})`;
  }
}

/** The tree must have been checked against the schema, so that every function and column in it is known. */
export function printExpression(tree: Tree, schema: Schema, nameOf: (field: Field) => string): string {
  return new Printer(schema, nameOf).print(tree);
}
