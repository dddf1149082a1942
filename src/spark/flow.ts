// A table without rows, sent through fitted stages, tells what their columns and slots stand for.
import type { Pace } from "../base/pace.ts";
import { Problem, type Fault } from "../base/problem.ts";
import { columnsNamed, schemaAfter } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { isVectorColumn, type Column } from "../table/column.ts";
import { columnFrom } from "../table/datum.ts";
import {
  COLUMN_TYPES,
  findField,
  namesOfType,
  type ColumnType,
  type Field,
  type Schema,
  type Segment,
} from "../table/schema.ts";
import { vectorSize } from "../table/slots.ts";
import { columnOf, segmentsIn, selectColumns, withColumn, type Table } from "../table/table.ts";

/** A column that a model reads. `size` is a vector's. */
export interface Input {
  name: string;
  type: ColumnType;
  size?: number;
}

export function fieldOf({ name, type, size }: Input): Field {
  if (type === "array") return { name, type, element: { type: "string" } };
  return size === undefined ? { name, type } : { name, type, segments: [{ name, size }] };
}

/** A vector whose size is not known has none. */
function emptyColumn(field: Field): Column {
  if (field.type !== "vector") return columnFrom(field, []);
  return {
    kind: "dense",
    size: vectorSize(field) ?? 0,
    values: new Float64Array(),
    rows: null,
    missing: null,
  };
}

export class Flow {
  private table: Table;
  /** The vector columns that a model has shown to be of another size than their sources gave. */
  readonly resized = new Set<string>();

  constructor(
    schema: Schema,
    private readonly pace: Pace,
  ) {
    this.table = { rowCount: 0, schema, columns: schema.map(emptyColumn) };
  }

  field(name: unknown): Field | undefined {
    return findField(this.table.schema, String(name));
  }

  /** Undefined unless the column is a vector of a known size. */
  sizeOf(name: string): number | undefined {
    const column = this.field(name) && columnOf(this.table, name);
    return column && isVectorColumn(column) && column.size > 0 ? column.size : undefined;
  }

  /** Where the vector turns out to be of another size, what was known of its slots is given up. */
  segments(name: string, size: number): Segment[] {
    if (this.sizeOf(name) !== size) {
      this.resized.add(name);
      this.put({ name, type: "vector", size });
    }
    return segmentsIn(this.table, name);
  }

  /** Returns what kept the stage from running, if anything did. Its columns then get only their types. */
  async pass(stage: FittedStage): Promise<Fault | undefined> {
    try {
      schemaAfter(stage, this.table.schema, "predicting");
      this.table = await stage.definition.transform(stage.model, stage.params, this.table, this.pace);
      return undefined;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      for (const type of COLUMN_TYPES) {
        for (const name of columnsNamed(stage, (spec) => "gives" in spec && spec.gives === type))
          this.put({ name, type });
      }
      return error.fault;
    }
  }

  private put(input: Input): void {
    const others = namesOfType(this.table.schema).filter((name) => name !== input.name);
    const field = fieldOf(input);
    this.table = withColumn(selectColumns(this.table, others), field, emptyColumn(field));
  }
}
