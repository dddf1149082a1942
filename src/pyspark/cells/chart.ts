// A chart, as the aggregation behind it.
import { freeName } from "../../base/words.ts";
import { nameWithPart, type DatePart } from "../../charts/calendar.ts";
import { chooseMark } from "../../charts/choose-mark.ts";
import { COLOR_ROOM, neededSources, planOf, roomFor, type Plan } from "../../charts/plan.ts";
import { titlesOf } from "../../charts/plot.ts";
import type { Room } from "../../charts/ranges.ts";
import { CHANNELS, stillToChoose, type ChartRequest, type Mark, type Source } from "../../charts/request.ts";
import { TableRows } from "../../charts/table-rows.ts";
import { findField } from "../../table/schema.ts";
import { defineWriter, type Writing } from "../cell-writer.ts";
import { assign, call, chain, comment, literal, statement, type Code } from "../code.ts";
import type { Program } from "../program.ts";
import { columnList } from "../reading.ts";

const SHOWN_GROUPS = 100;
const SHOWN_POINTS = 20;

/** Spark's function for each part, and what it takes after the column. */
const PARTS: Record<DatePart, [name: string, ...more: string[]]> = {
  hour: ["hour"],
  weekday: ["weekday"],
  day: ["dayofmonth"],
  month: ["month"],
  quarter: ["quarter"],
  date: ["to_date"],
  yearMonth: ["trunc", "month"],
  year: ["year"],
};

/** By the sample, where that has the column. One that only Spark will make is taken to have many values. */
function markOf(cell: ChartRequest, { table, pace }: Writing): Promise<Mark> {
  const { schema, sample } = table("input");
  return chooseMark(cell, {
    schema,
    fewValues: async (source, most) =>
      sample && findField(sample.schema, source.field.name)?.type === source.field.type
        ? new TableRows(sample, pace).fewValues(source, most)
        : null,
  });
}

const isPlain = ({ field }: Source): boolean => field.type === "string" || field.type === "boolean";

function keyCode(program: Program, rows: string, { field, part }: Source, { values, ranges }: Room): Code {
  const column = program.column(field.name);
  if (part) {
    const [name, ...more] = PARTS[part];
    return program.sql(name, column, ...more.map(literal));
  }
  if (isPlain({ field })) return program.col(field.name);
  return call(
    program.helper("in_ranges"),
    rows,
    column,
    ["values=", literal(values)],
    ["ranges=", literal(ranges)],
  );
}

function valueCode(program: Program, { measure, aggregate }: Plan): [name: string, code: Code][] {
  const count: [string, Code] = ["rows", program.sql("count", '"*"')];
  if (!measure || aggregate === "count") return [count];
  const { name, type } = measure.field;
  const values = type === "boolean" ? chain(program.col(name), call("cast", '"int"')) : program.column(name);
  if (aggregate) return [count, [aggregate, program.sql(aggregate, values)]];
  return [count, ["quartiles", program.sql("percentile", values, literal([0, 0.25, 0.5, 0.75, 1]))]];
}

function groupsCode(program: Program, rows: string, plan: Plan): Code {
  const names: string[] = [];
  function named(code: Code, wanted: string): Code {
    const name = freeName(wanted, names);
    names.push(name);
    return chain(code, call("alias", literal(name)));
  }
  const keys = CHANNELS.flatMap((channel) => {
    const source = plan.sources[channel];
    if (!source) return [];
    const room = channel === "color" ? COLOR_ROOM : roomFor(plan, source, 1);
    const name = nameWithPart(program.columnName(source.field.name), source.part);
    const isAsItIs = isPlain(source) && !names.includes(name);
    const key = named(keyCode(program, rows, source, room), name);
    return [isAsItIs ? literal(name) : key];
  });
  const ordering = keys.length > 0 ? [call("orderBy", ...names.map(literal))] : [];
  const values = valueCode(program, plan).map(([name, code]) => named(code, name));
  return chain(rows, call("groupBy", ...keys), call("agg", ...values), ...ordering);
}

function pointsCode(program: Program, rows: string, { sources }: Plan): Code {
  const names = new Set(CHANNELS.flatMap((channel) => sources[channel]?.field.name ?? []));
  return chain(
    rows,
    call("select", columnList(program, [...names])),
    call("orderBy", program.sql("rand", "1")),
    call("limit", literal(SHOWN_POINTS)),
  );
}

export const chartWriter = defineWriter<ChartRequest>({
  async write(cell, writing) {
    const { program } = writing;
    const input = writing.table("input");
    const mark = await markOf(cell, writing);
    if (stillToChoose(cell, mark)) return { statements: [comment("This chart has no columns yet.")] };
    const plan = planOf(cell, mark, input.schema);
    const variable = program.variable(cell.name);
    const needed = [...new Set(neededSources(plan).map(({ field }) => field.name))];
    const rows = needed.length > 0 ? program.variable(cell.name, "rows") : input.variable;
    const complete = (): Code =>
      call(program.helper("complete_rows"), input.variable, columnList(program, needed));
    return {
      statements: [
        ...(needed.length > 0 ? [assign(rows, complete())] : []),
        assign(variable, (mark === "scatter" ? pointsCode : groupsCode)(program, rows, plan)),
        statement(call("print", literal(`${cell.name}: ${titlesOf(plan).title}`))),
        `${variable}.show(${SHOWN_GROUPS}, truncate=False)`,
      ],
    };
  },
});
