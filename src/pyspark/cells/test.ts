import { countsAndShares, testIndependence } from "../../cells/test/count-tests.ts";
import { featuresTested } from "../../cells/test/feature-test.ts";
import type { TestCell, TestKind } from "../../cells/test/fields.ts";
import { requireParameters } from "../../cells/test/gap-tests.ts";
import { TableEvidence } from "../../cells/test/table-evidence.ts";
import { defineWriter, type Writing } from "../cell-writer.ts";
import { assign, call, chain, keywords, literal, statement, type Code } from "../code.ts";
import type { Program } from "../program.ts";
import { columnList } from "../reading.ts";

/** Their results are tables, with a row for each test. */
const MANY_TESTS: TestKind[] = ["features", "correlation"];

interface Testing extends Pick<Writing, "pace"> {
  program: Program;
  /** The variable of the rows. */
  rows: string;
  /** Gives a variable that holds the value. */
  define(part: string, value: Code): string;
  /** A call of a helper. */
  helper(name: string, ...items: Code[]): Code;
}

const optional = (value: unknown): Code | undefined => (value === undefined ? undefined : literal(value));

const TESTS: Record<TestKind, (cell: TestCell, testing: Testing) => Code | Promise<Code>> = {
  async independence(cell, { program, pace, rows, helper }) {
    const { counts, column = "", by = "" } = cell;
    if (counts) {
      // Finds what is wrong with the counts, if anything.
      await testIndependence(cell, new TableEvidence(pace));
      return helper("independence_test", literal(counts));
    }
    const tests = helper("feature_tests", rows, columnList(program, [column]), program.column(by));
    return chain(tests, call("drop", '"column"', '"featureIndex"'), call("first"), call("asDict"));
  },

  async goodnessOfFit(cell, { program, pace, rows, helper }) {
    const { column = "", expected } = cell;
    if (!cell.counts)
      return helper(
        "category_fit_test",
        rows,
        program.column(column),
        ...keywords({ expected: optional(expected) }),
      );
    const { observed, shares } = await countsAndShares(cell, new TableEvidence(pace));
    return helper("fit_test", literal(observed), literal(shares));
  },

  features: (cell, { program, rows, helper }) =>
    helper("feature_tests", rows, columnList(program, featuresTested(cell)), program.column(cell.by ?? "")),

  distribution(cell, { program, rows, define, helper }) {
    const { column = "", distribution = "normal" } = cell;
    if (cell.parameters) requireParameters(cell, cell.parameters);
    const sample = define("sample", helper("column_sample", rows, program.column(column)));
    const parameters =
      optional(cell.parameters) ?? helper("estimate_parameters", sample, literal(distribution));
    return distribution === "normal"
      ? helper("normal_test", sample, parameters)
      : helper("distribution_test", sample, literal(distribution), parameters);
  },

  twoSamples({ column = "", by = "", other, groups }, { program, rows, helper }) {
    if (other !== undefined)
      return helper(
        "two_sample_test",
        ...[column, other].map((name) => helper("column_sample", rows, program.column(name))),
      );
    const named = keywords({ groups: optional(groups?.map(String)) });
    return helper("two_sample_test", [
      "*",
      helper("group_samples", rows, program.column(column), program.column(by), ...named),
    ]);
  },

  correlation: ({ columns = [], method = "pearson" }, { program, rows, helper }) =>
    helper("correlation_tests", rows, columnList(program, columns), literal(method)),

  ab(cell, { program, rows, helper }) {
    const { column = "", by = "", batchCol } = cell;
    const settings = keywords({
      groups: optional(cell.groups?.map(String)),
      method: optional(cell.method),
      batch_col: batchCol === undefined ? undefined : program.column(batchCol),
      batch_size: optional(cell.batchSize),
      peace_period: optional(cell.peacePeriod),
      window_size: optional(cell.windowSize),
    });
    return helper("ab_test", rows, program.column(column), program.column(by), ...settings);
  },
};

export const testWriter = defineWriter<TestCell>({
  async write(cell, { program, pace, table }) {
    const variable = program.variable(cell.name);
    const statements: string[] = [];
    const result = await TESTS[cell.kind](cell, {
      program,
      pace,
      rows: cell.counts ? "" : table("input").variable,
      helper: (name, ...items) => call(program.helper(name), ...items),
      define(part, value) {
        const name = program.variable(cell.name, part);
        statements.push(assign(name, value));
        return name;
      },
    });
    const heading = literal(`${cell.name}:`);
    const showing = MANY_TESTS.includes(cell.kind)
      ? [statement(call("print", heading)), `${variable}.show(truncate=False)`]
      : [statement(call("print", heading, variable))];
    return { statements: [...statements, assign(variable, result), ...showing] };
  },
});
