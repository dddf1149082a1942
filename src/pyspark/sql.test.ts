import { expect, test } from "vitest";
import { awkward, AWKWARD_TYPES, SQL_QUESTIONS } from "../../parity/testing/sql-questions.ts";
import { attempt } from "../base/problem.ts";
import { checkExpression } from "../query/sql/expression.ts";
import { evaluate } from "../testing/expressions.ts";
import { tableOf } from "../testing/tables.ts";
import { printExpression } from "./sql.ts";

const table = tableOf({ ...awkward(), end: [1, 2, 3, 4, 5, 6, 7, 8] }, AWKWARD_TYPES);
const printed = (text) =>
  printExpression(checkExpression(text, table.schema).tree, table.schema, ({ name }) => name);

test.each([
  ["I+j*(2-1) -- why", "i + j * (2 - 1)"],
  ["i - (j - 1) - -1 /* a */", "i - (j - 1) - -1"],
  ["-(-i)", "-(-i)"],
  ["not (b or c) and i not in (1,2)", "NOT (b OR c) AND i NOT IN (1, 2)"],
  ["trip.km::int + 1.50 + 2e0 + 3000000000", "CAST(`trip.km` AS INT) + 1.50 + 2D + 3000000000L"],
  ["case when b then `end` end", "CASE WHEN b THEN `end` END"],
  [
    String.raw`s || "it's" || r'\d' || '${"${env:HOME}"}'`,
    String.raw`s || 'it\'s' || '\\d' || '\u0024{env:HOME}'`,
  ],
  ["t + interval '1 day 2 hours'", "t + INTERVAL 26 HOUR"],
])("%s is printed as %s", (text, expected) => {
  expect(printed(text)).toBe(expected);
});

test("every expression that Spark was asked gives the same once it is printed again", async () => {
  const texts = Object.values(SQL_QUESTIONS)
    .flatMap(Object.keys)
    .filter(
      (text) => !attempt(() => checkExpression(text, table.schema)).fault && !/current_|now\(/i.test(text),
    );
  const answer = (text) => evaluate(text, table).catch(() => "refused");
  expect(texts.length).toBeGreaterThan(700);
  for (const text of [...texts, "rand() + randn()"])
    expect([text, await answer(printed(text))]).toEqual([text, await answer(text)]);
});
