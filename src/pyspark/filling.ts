// The fill step.
import { storedValue } from "../query/steps/missing.ts";
import type { StepOf } from "../query/steps.ts";
import { requireField, type Field } from "../table/schema.ts";
import { fromStoredNumber } from "../table/values.ts";
import { assign, call, chain, dict, keywords, list, literal, type Code } from "./code.ts";
import type { Program } from "./program.ts";
import type { StepCode, StepGround } from "./step-code.ts";
import { castName } from "./types.ts";

function withValue(program: Program, fields: Field[], value: string | number | boolean): Code[] {
  const valueFor = (field: Field): Code => {
    const stored = storedValue(value, field);
    return literal(typeof stored === "string" ? stored : fromStoredNumber(field.type, stored));
  };
  // `fillna` takes no dates or times.
  const isTime = ({ type }: Field): boolean => type === "date" || type === "timestamp";
  const plain = fields
    .filter((field) => !isTime(field))
    .map((field): [Code, Code] => [program.column(field.name), valueFor(field)]);
  const times = fields.filter(isTime).map((field): [Code, Code] => {
    const time = chain(program.sql("lit", valueFor(field)), call("cast", literal(castName(field))));
    return [program.column(field.name), program.sql("coalesce", program.column(field.name), time)];
  });
  return [
    ...(plain.length > 0 ? [call("fillna", dict(plain))] : []),
    ...(times.length > 0 ? [call("withColumns", dict(times))] : []),
  ];
}

export function fillCode(
  step: StepOf<"fill"> & { learnedIn?: string },
  { program, input, output }: StepGround,
): StepCode {
  const { columns, using = "value", value = "" } = step;
  const fields = [...new Set(columns)].map((name) => requireField(output, name));
  if (fields.length === 0) return [];
  if (using === "value") {
    const widened = fields.filter(({ name, type }) => type !== requireField(input, name).type);
    const casts = widened.map(({ name }) =>
      call("withColumn", program.column(name), chain(program.col(name), call("cast", literal("double")))),
    );
    return [...casts, ...withValue(program, fields, value)];
  }
  return (rows) => {
    const learnedIn = step.learnedIn ?? program.variable(using === "commonest" ? using : `${using}s`);
    const names = list(fields.map(({ name }) => program.column(name)));
    const learning = call(
      program.helper("learn_fillings"),
      rows,
      names,
      ...keywords({ using: literal(using) }),
    );
    return {
      before: step.learnedIn ? [] : [assign(learnedIn, learning)],
      value: call(program.helper("fill_missing"), rows, learnedIn),
      learnedIn,
    };
  };
}
