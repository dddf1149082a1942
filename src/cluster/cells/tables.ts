// The cells that read, shape and part tables, and those that need no Spark.
import { arisenIn } from "../../base/problem.ts";
import { quote } from "../../base/words.ts";
import { READINGS, type DataCell } from "../../cells/data.ts";
import type { PipelineCell } from "../../cells/pipeline.ts";
import type { SplitCell } from "../../cells/split.ts";
import { otherLink, type TableCell } from "../../cells/table.ts";
import type { DataFile } from "../../formats/source.ts";
import { splitCode } from "../../pyspark/cells/split.ts";
import { call, chain, literal } from "../../pyspark/code.ts";
import { clusterReading, PARQUET, parquetCopy, readingStatements } from "../../pyspark/reading.ts";
import { writeSteps, type RepeatedStep } from "../../pyspark/steps.ts";
import { atStep, type Step } from "../../query/steps.ts";
import { requireField, type Schema } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import { fromStoredNumber } from "../../table/values.ts";
import type { CellRunner, Frame } from "../cell-runner.ts";
import { keepFrame } from "../frames.ts";
import type { Session } from "../session.ts";

const KEEPS_ROWS: Step["op"][] = ["select", "drop", "rename", "cast", "derive", "fill", "sort", "number"];

export const runData: CellRunner<DataCell> = async ({ options = {}, cluster }, running) => {
  const { session, program, pace } = running;
  const table = (await running.readOwn()) as Table;
  const { reading, notes } = READINGS.get(table) ?? { notes: [] };
  const { driver } = session;
  const how = cluster
    ? await clusterReading(cluster, { file: running.file as DataFile, options, table }, pace)
    : PARQUET;
  const path = cluster
    ? driver.resolve(cluster)
    : await driver.lend(await parquetCopy(table, pace), session.signal);
  const variable = session.variable("read");
  const target = { variable, path: literal(path), schema: table.schema, mayBeNested: Boolean(cluster) };
  await session.run(...readingStatements(program, how, target));
  const frame = await keepFrame(session, variable, { schema: table.schema, steps: [] });
  return {
    outputs: { main: frame },
    summary: { rows: frame.rowCount },
    notes: cluster ? [`Spark read ${quote(cluster)}, with the columns of the sample.`] : notes,
    details: async () => reading,
  };
};

/** With the values that Spark has learned written in. */
async function asRepeatable(
  session: Session,
  { learnedIn, ...step }: RepeatedStep,
  schema: Schema,
): Promise<Step[]> {
  if (step.op !== "fill" || learnedIn === undefined) return [step];
  const learned = await session.ask<Record<string, number | string | null>>(learnedIn);
  return step.columns.map((name) => {
    const stored = learned[session.program.columnName(name)] ?? "";
    const value =
      typeof stored === "string" ? stored : fromStoredNumber(requireField(schema, name).type, stored);
    return { op: "fill", columns: [name], value };
  });
}

export const runTable: CellRunner<TableCell> = async ({ steps }, { session, program, frame }) => {
  let rows = frame("input");
  const rowsAfterSteps: number[] = [];
  // Spark does the steps only when it is asked for rows, so a failure may be that of any since then.
  let firstUndone = 0;
  for (const [index, step] of steps.entries()) {
    try {
      const target = session.variable("stepped");
      const others = (): Frame => frame(otherLink(index));
      const { statements, value, schema, repeatable } = writeSteps(program, [step], {
        source: rows,
        target,
        others,
      });
      await session.run(...statements);
      const done = [
        ...rows.steps,
        ...(repeatable.length > 0 ? await asRepeatable(session, repeatable[0], schema) : []),
      ];
      const isPutOff = KEEPS_ROWS.includes(step.op) && index < steps.length - 1;
      rows = isPutOff
        ? { variable: await session.define("stepped", value), schema, steps: done, rowCount: rows.rowCount }
        : await keepFrame(session, value, { schema, steps: done });
      rowsAfterSteps.push(rows.rowCount);
      if (!isPutOff) firstUndone = index + 1;
    } catch (error) {
      if (firstUndone === index) throw atStep(step, index, error);
      throw arisenIn(`Steps ${firstUndone + 1} to ${index + 1}`, error);
    }
  }
  return { outputs: { main: rows }, summary: { rows: rows.rowCount, rowsAfterSteps } };
};

export const runSplit: CellRunner<SplitCell> = async (cell, { session, program, frame }) => {
  const { variable, schema, steps } = frame("input");
  const parts = await session.define("parts", splitCode(program, variable, cell));
  const train = await keepFrame(session, `${parts}[0]`, { schema, steps });
  const test = await keepFrame(session, `${parts}[1]`, { schema, steps });
  const partitions = await session.ask<number>(
    chain(variable, call("select", program.sql("spark_partition_id")), call("distinct"), call("count")),
  );
  const drawsOthers = partitions > 1 && cell.kind !== "time";
  return {
    outputs: { train, test },
    summary: { train: train.rowCount, test: test.rowCount },
    notes: drawsOthers
      ? [`The rows are on ${partitions} partitions, so Spark drew other ones than Kindling does.`]
      : [],
  };
};

export const runPipeline: CellRunner<PipelineCell> = async ({ stages }) => ({
  outputs: { main: stages },
  summary: { stages: stages.length },
});

export const runText: CellRunner = async () => ({ outputs: {}, summary: {} });
