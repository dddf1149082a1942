import * as fc from "fast-check";
import { expect, test } from "vitest";
import { assign, call, chain, comment, float, keywords, literal, statement } from "./code.ts";
import { HELPERS } from "./helpers.ts";
import { Program } from "./program.ts";

const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.string({ unit: fc.constantFrom(..."\"'\\\n\r\u2028\0 a#") }),
);
const seeded = { seed: 1, numRuns: 300 };

test("any text becomes one string on one line, which reads back as that text", () => {
  const property = fc.property(anyText, (text) => {
    const code = statement(literal(text));
    const asJson = code.replace(/\\(?:U([\da-f]{8})|.)/g, (all, hex) =>
      hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : all,
    );
    expect(code).not.toMatch(/[\p{Cc}\p{Cf}\p{Zl}]/u);
    expect(code === `'"'` ? '"' : JSON.parse(asJson)).toBe(text);
  });
  fc.assert(property, seeded);
});

test("every line of any comment begins with a hash", () => {
  const property = fc.property(anyText, (text) => {
    expect(
      comment(text)
        .split(/[\n\r\u2028\u2029\f\v\0]/)
        .filter((line) => !line.startsWith("#")),
    ).toEqual([]);
  });
  fc.assert(property, seeded);
  expect(comment(`${"word ".repeat(30)}\n\nend`).split("\n")).toHaveLength(4);
});

test("any names become distinct variables that shadow nothing", () => {
  const program = new Program();
  const names = [
    "myModel",
    "my model",
    "Größe",
    "2024",
    "日本",
    "",
    "import",
    "print",
    "spark",
    "number_rows",
  ];
  expect(names.map((name) => program.variable(name)).join(" ")).toBe(
    "my_model my_model2 gro_e cell_2024 cell cell2 import2 print2 spark2 number_rows2",
  );
});

test("a renamed column keeps clear of the others", () => {
  const program = new Program(["a_b", "a.b"]);
  expect(["a.b", "a`b", "a_b", "a.b", "${x}", "$ (net)"].map((name) => program.columnName(name))).toEqual([
    "a_b2",
    "a_b3",
    "a_b",
    "a_b2",
    "_{x}",
    "$ (net)",
  ]);
});

test("values are written as Python's", () => {
  expect(statement(literal({ a: [true, null, -Infinity, Number.NaN, 1e-7] }))).toBe(
    '{"a": [True, None, float("-inf"), float("nan"), 1e-7]}',
  );
  expect([1, 0.5, 1e21].map(float)).toEqual(["1.0", "0.5", "1e+21"]);
});

test("a long call gets a line for each argument, and a long chain one for each call", () => {
  const long = literal("x".repeat(60));
  expect(assign("a", call("f", ...keywords({ b: long, c: undefined, d: long })))).toBe(
    `a = f(\n    b=${long},\n    d=${long},\n)`,
  );
  expect(assign("a", chain("b", call("c", long), call("d", long)))).toBe(
    `a = (\n    b\n    .c(${long})\n    .d(${long})\n)`,
  );
});

test("a helper brings what it calls and imports, and no more", () => {
  const program = new Program();
  program.helper("fill_missing");
  expect(program.helperSources().map((source) => /^def (\w+)/.exec(source)[1])).toEqual([
    "known_values",
    "fill_missing",
  ]);
  expect(program.importLines()).toBe(
    "from typing import Any\n\nfrom pyspark.sql import Column, DataFrame, functions as F",
  );
  expect(HELPERS.has("")).toBe(false);
});
