// Table steps as calls on a DataFrame.
import { checkExpression, type Checked } from "../query/sql/expression.ts";
import { fromValueType, typeName } from "../query/sql/types.ts";
import { isRepeatable, schemaAfterSteps, type Step, type StepOf } from "../query/steps.ts";
import { aggregateName, type Aggregate } from "../query/steps/group.ts";
import { namesOfType, requireField, type Field, type Schema } from "../table/schema.ts";
import { assign, call, chain, dict, float, keywords, literal, type Code } from "./code.ts";
import { fillCode } from "./filling.ts";
import type { Program } from "./program.ts";
import { columnList } from "./reading.ts";
import { printExpression } from "./sql.ts";
import type { Rows, StepCode, StepGround } from "./step-code.ts";
import { castName } from "./types.ts";

/** `learnedIn` is the variable that holds what a fill step has learned, by column. */
export type RepeatedStep = Step & { learnedIn?: string };

/** Spark's SQL cannot look into a vector, so each that is read goes through an array. */
function withExpression(
  checked: Checked,
  { program, input }: StepGround,
  callWith: (text: Code) => Code,
): Code[] {
  const arrays = new Map<string, string>();
  const text = printExpression(checked.tree, input, ({ name, type }) => {
    if (type !== "vector" || checked.type.type === "vector") return program.columnName(name);
    arrays.set(name, `${program.columnName(name)}__array`);
    return `${program.columnName(name)}__array`;
  });
  if (arrays.size === 0) return [callWith(literal(text))];
  const toArray = program.use("pyspark.ml.functions", "vector_to_array");
  const columns = dict(
    [...arrays].map(([name, array]) => [literal(array), call(toArray, program.column(name))]),
  );
  return [
    call("withColumns", columns),
    callWith(literal(text)),
    call("drop", ...[...arrays.values()].map(literal)),
  ];
}

function derive({ column, expr }: StepOf<"derive">, ground: StepGround): Code[] {
  const { program, input } = ground;
  const checked = checkExpression(expr, input);
  // Spark has finer types than a column of Kindling's, such as decimals.
  const isFiner = typeName(checked.plan.type) !== typeName(fromValueType(checked.type));
  const casts = isFiner ? [call("cast", literal(castName(checked.type)))] : [];
  return withExpression(checked, ground, (text) =>
    call("withColumn", program.column(column), chain(program.sql("expr", text), ...casts)),
  );
}

function cast({ columns, type, orMissing }: StepOf<"cast">, { program }: StepGround): Code[] {
  const casting = call(orMissing ? "try_cast" : "cast", literal(castName({ type })));
  return [
    call(
      "withColumns",
      dict(columns.map((name) => [program.column(name), chain(program.col(name), casting)])),
    ),
  ];
}

function aggregate(spec: Aggregate, { program, input }: StepGround): Code {
  const { fn, column } = spec;
  const alias = call("alias", program.column(aggregateName(spec)));
  if (column === undefined) return chain(program.sql("count", literal("*")), alias);
  const isSummed = requireField(input, column).type === "boolean" && !/^(count|first|min|max)/.test(fn);
  const values = isSummed ? chain(program.col(column), call("cast", literal("int"))) : program.column(column);
  return chain(program.sql(fn === "countDistinct" ? "count_distinct" : fn, values), alias);
}

function group({ by, aggregates }: StepOf<"group">, ground: StepGround): Code[] {
  const keys = [...new Set(by)].map((name) => ground.program.column(name));
  const grouping =
    aggregates.length === 0
      ? [call("select", ...keys), call("distinct")]
      : [call("groupBy", ...keys), call("agg", ...aggregates.map((spec) => aggregate(spec, ground)))];
  return keys.length > 0 ? [...grouping, call("orderBy", ...keys)] : grouping;
}

function join(step: StepOf<"join">, { program, output, other }: StepGround): Code[] {
  const { on, rightOn = on, how = "inner" } = step;
  const carried =
    how === "semi" || how === "anti" ? [] : other.schema.filter(({ name }) => !rightOn.includes(name));
  const names = [...on, ...namesOfType(output).slice(output.length - carried.length)];
  const sources = [...rightOn, ...namesOfType(carried)];
  const picked = sources.map((source, place) =>
    source === names[place]
      ? program.column(source)
      : chain(program.col(source), call("alias", program.column(names[place]))),
  );
  const isRenamed = sources.some((source, place) => source !== names[place]);
  const right = isRenamed ? chain(other.variable, call("select", ...picked)) : other.variable;
  return [call("join", right, ...keywords({ on: columnList(program, on), how: literal(how) }))];
}

function sample(step: StepOf<"sample">, { program }: StepGround): StepCode {
  const { fraction, count, by, fractions = [], seed = 1 } = step;
  if (by === undefined && fraction !== undefined)
    return [call("sample", ...keywords({ fraction: float(fraction), seed: literal(seed) }))];
  const settings = keywords({
    by: by === undefined ? undefined : program.column(by),
    count: count === undefined ? undefined : literal(count),
    fraction: fraction === undefined ? undefined : float(fraction),
    fractions:
      fractions.length > 0
        ? dict(fractions.map((each) => [literal(String(each.value)), float(each.fraction)]))
        : undefined,
  });
  return (rows) => ({
    value: call(program.helper("sample_exactly"), rows, ...keywords({ seed: literal(seed) }), ...settings),
  });
}

const names = (program: Program, fields: readonly Field[]): Code[] =>
  fields.map(({ name }) => program.column(name));

const STEP_CODES: { [Op in Step["op"]]: (step: StepOf<Op>, ground: StepGround) => StepCode } = {
  select: (_, { program, output }) => [call("select", ...names(program, output))],
  drop: ({ columns }, { program }) => [call("drop", ...columns.map((name) => program.column(name)))],
  rename: ({ column, to }, { program }) => [
    call("withColumnRenamed", program.column(column), program.column(to)),
  ],
  cast,
  filter: ({ where }, ground) =>
    withExpression(checkExpression(where, ground.input, "condition"), ground, (text) => call("filter", text)),
  derive,
  fill: fillCode,
  dropMissing({ columns = [], how }, { program }) {
    const subset = columns.length > 0 ? columnList(program, columns) : undefined;
    return [call("dropna", ...keywords({ how: how === "all" ? literal(how) : undefined, subset }))];
  },
  distinct({ columns = [] }, { program, input }) {
    const keys = columnList(program, columns.length > 0 ? columns : namesOfType(input));
    return (rows) => ({ value: call(program.helper("first_of_each"), rows, keys) });
  },
  sort({ by }, { program }) {
    const keys = by.map(({ column, descending }) =>
      descending ? program.sql("desc", program.column(column)) : program.column(column),
    );
    return keys.length > 0 ? [call("orderBy", ...keys)] : [];
  },
  limit: ({ count }) => [call("limit", literal(count))],
  number:
    ({ column, start = 1 }, { program }) =>
    (rows) => ({
      value: call(
        program.helper("number_rows"),
        rows,
        program.column(column),
        ...keywords({ start: literal(start) }),
      ),
    }),
  sample,
  group,
  join,
  // A union has the partitions of both sides, and Spark draws its random rows by partition.
  union: (_, { other }) => [
    call("unionByName", other.variable, "allowMissingColumns=True"),
    call("coalesce", 'int(spark.conf.get("spark.sql.shuffle.partitions"))'),
  ],
};

export interface WrittenSteps {
  statements: string[];
  /** The rows after the steps, as an expression. */
  value: Code;
  schema: Schema;
  repeatable: RepeatedStep[];
}

/** Steps are chained as far as they can be. Where one needs the rows so far in a variable, that is `target`. */
export function writeSteps(
  program: Program,
  steps: readonly RepeatedStep[],
  { source, target, others }: { source: Rows; target: string; others?: (index: number) => Rows },
): WrittenSteps {
  const written: WrittenSteps = {
    statements: [],
    value: source.variable,
    schema: source.schema,
    repeatable: [],
  };
  let calls: Code[] = [];
  for (const [index, step] of steps.entries()) {
    const other = "with" in step && others ? others(index) : source;
    const input = written.schema;
    const output = schemaAfterSteps([step], input, () => other.schema) ?? input;
    const code = STEP_CODES[step.op](step as never, { program, input, output, other });
    let learnedIn: string | undefined;
    if (Array.isArray(code)) {
      calls.push(...code);
    } else {
      const isInVariable = calls.length === 0 && written.value === source.variable;
      if (!isInVariable) written.statements.push(assign(target, chain(written.value, ...calls)));
      const made = code(isInVariable ? source.variable : target);
      written.statements.push(...(made.before ?? []));
      [written.value, learnedIn, calls] = [made.value, made.learnedIn, []];
    }

    const columns = step.op === "dropMissing" && !step.columns?.length ? { columns: namesOfType(input) } : {};
    if (isRepeatable(step)) written.repeatable.push({ ...step, ...columns, ...(learnedIn && { learnedIn }) });
    written.schema = output;
  }
  return { ...written, value: chain(written.value, ...calls) };
}
