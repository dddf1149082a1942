// Spark SQL expressions over a table: all that the rest of Kindling needs of this folder.
import type { Pace } from "../../base/pace.ts";
import { amend, Problem } from "../../base/problem.ts";
import { formatCount } from "../../base/words.ts";
import type { Column } from "../../table/column.ts";
import type { Schema, ValueType } from "../../table/schema.ts";
import { columnOf, type Table } from "../../table/table.ts";
import { bind } from "./bind.ts";
import { collect } from "./collect.ts";
import { asCondition } from "./plan/logic.ts";
import { scopeOver, type Plan } from "./plan/plan.ts";
import { parse } from "./syntax/parse.ts";
import { childrenOf, type Tree } from "./tree.ts";
import { toValueType } from "./types.ts";

export { quoteName, quoteText } from "./syntax/tokens.ts";

/** Holds functions, so it stays on the thread that made it. It fits any table with those columns' names and types. */
export interface Checked {
  type: ValueType;
  text: string;
  tree: Tree;
  /** The column's own name, where the expression is nothing but a column. */
  column?: string;
  plan: Plan;
}

function placeWords(text: string, start: number): string {
  if (start >= text.length) return "at the end";
  const lines = text.slice(0, start).split("\n");
  const character = `character ${formatCount(Array.from(lines[lines.length - 1]).length + 1)}`;
  return text.includes("\n") ? `at line ${lines.length}, ${character}` : `at ${character}`;
}

/** Returns the error with its place said in words. */
function located(error: unknown, text: string): unknown {
  return amend(error, ({ message, span = [0, text.length] }) => ({
    message: `${message.replace(/\.$/, "")} (${placeWords(text, span[0])}).`,
    span,
  }));
}

function parseLocated(text: string): Tree {
  if (text.trim() === "")
    throw new Problem("The expression is empty.", "Type one, such as price * 2 or price > 0.", {
      span: [0, text.length],
    });
  try {
    return parse(text);
  } catch (error) {
    throw located(error, text);
  }
}

/** Parses and checks types, without touching a row. A `Problem` has the `span` at fault. */
export function checkExpression(text: string, schema: Schema, wanted?: "condition"): Checked {
  const tree = parseLocated(text);
  try {
    const bound = bind(tree, schema);
    const plan = wanted ? asCondition(bound, "A condition", false) : bound;
    const type = toValueType(plan.type);
    if (!type) {
      throw new Problem(
        "The result is an interval, which a column cannot hold.",
        "Get a number from datediff(later, earlier) or timestampdiff(HOUR, earlier, later).",
      );
    }
    const column = tree.kind === "column" ? plan.column : undefined;
    return { type, text, tree, column, plan };
  } catch (error) {
    throw located(error, text);
  }
}

/** A `Problem` names the row, counted from 1, and the value. */
export async function evaluateExpression(checked: Checked, table: Table, pace: Pace): Promise<Column> {
  if (checked.column !== undefined) return columnOf(table, checked.column);
  try {
    return await collect(checked.plan, checked.type, scopeOver(table), pace);
  } catch (error) {
    throw located(error, checked.text);
  }
}

/** Each name once, as it is written and in order. Its case may differ from the column's. */
export function columnsNamedIn(text: string): string[] {
  const names = new Set<string>();
  const waiting = [parseLocated(text)];
  for (let tree = waiting.pop(); tree; tree = waiting.pop()) {
    if (tree.kind === "column") names.add(tree.name);
    for (const child of childrenOf(tree).toReversed()) waiting.push(child);
  }
  return [...names];
}
