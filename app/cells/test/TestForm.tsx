import type { ReactNode } from "react";
import type { Cell } from "../../../src/cells/cell-type.ts";
import { READINGS, type TestCell, type TestKind } from "../../../src/cells/test/fields.ts";
import type { Finding } from "../../../src/cells/test/finding.ts";
import { changeCell } from "../../../src/notebook/edits.ts";
import { namesOfType, type ColumnType, type Schema } from "../../../src/table/schema.ts";
import { editCells, editFields } from "../../state/actions.ts";
import { schemaAt, useNotebook, useSchemaAt } from "../../state/store.ts";
import { ColumnPicker } from "../../ui/ColumnPicker.tsx";
import { Field } from "../../ui/Field.tsx";
import { plainOptions, Select, type Option } from "../../ui/Select.tsx";
import { useLinkChoices } from "../parts.tsx";
import { KINDS, startingFields } from "./kinds.ts";
import { CountsField, TestSettings } from "./TestSettings.tsx";

const TYPED = "";
const OPTIONAL = ["other", "batchCol"];

/** What a newly chosen column puts out of date, or out of use. */
const CLEARED: Record<string, (keyof TestCell)[]> = {
  column: ["expected"],
  by: ["groups", "other"],
  other: ["by", "groups"],
  batchCol: ["batchSize"],
};

/** Without rows, it takes typed counts. */
export function newTest(name: string, kind: TestKind, input: string): Cell & TestCell {
  if (input === TYPED) {
    if (kind === "goodnessOfFit") return { name, type: "test", kind, counts: [[18, 25, 17]] };
    return {
      name,
      type: "test",
      kind: "independence",
      counts: [
        [30, 10],
        [20, 25],
      ],
    };
  }
  return {
    name,
    type: "test",
    kind,
    input,
    ...startingFields(kind, schemaAt(useNotebook.getState(), input) ?? []),
  };
}

interface ColumnProps {
  cell: Cell & TestCell;
  field: keyof TestCell;
  types: readonly ColumnType[];
  schema: Schema;
  isInvalid: boolean;
}

function ColumnField({ cell, field, types, schema, isInvalid }: ColumnProps): ReactNode {
  const label = KINDS[cell.kind].labels[field] ?? field;
  const cleared = Object.fromEntries((CLEARED[field] ?? []).map((other) => [other, undefined]));
  const set = (value: unknown): void =>
    editFields(cell.name, value ? { ...cleared, [field]: value } : { [field]: undefined });
  const none: Option<string>[] = OPTIONAL.includes(field) ? [["", "No column"]] : [];
  return (
    <Field label={label} codeName={field} isWide={field === "columns"} isInvalid={isInvalid}>
      {(id) =>
        field === "columns" ? (
          <ColumnPicker
            id={id}
            label={label}
            columns={schema.filter(({ type }) => types.includes(type))}
            chosen={cell.columns ?? []}
            onChange={set}
          />
        ) : (
          <Select
            id={id}
            value={String(cell[field] ?? "")}
            options={[...none, ...plainOptions(namesOfType(schema, types))]}
            onChange={set}
          />
        )
      }
    </Field>
  );
}

export function TestForm({
  cell,
  finding,
  faultyField,
}: {
  cell: Cell & TestCell;
  finding?: Finding;
  faultyField?: string;
}): ReactNode {
  const schema = useSchemaAt(cell.input ?? "") ?? [];
  const tables = useLinkChoices(cell, "table");
  const input = cell.counts ? TYPED : cell.input;
  const takesCounts = (kind: TestKind): boolean => READINGS[kind].settings.includes("counts");
  const startOver = (kind: TestKind, rows: string): void =>
    editCells((cells) => changeCell(cells, cell.name, () => newTest(cell.name, kind, rows)));

  function chooseKind(kind: TestKind): void {
    const rows = input || (takesCounts(kind) ? TYPED : tables.at(-1));
    if (rows !== undefined) startOver(kind, rows);
    else editFields(cell.name, { kind, counts: undefined, expected: undefined });
  }

  function chooseRows(rows: string): void {
    if (rows === TYPED || !input) startOver(cell.kind, rows);
    else editFields(cell.name, { input: rows });
  }

  const kinds = Object.entries(KINDS).map(([kind, { title }]): Option<TestKind> => [kind as TestKind, title]);
  const typed: Option<string>[] = takesCounts(cell.kind) ? [[TYPED, "Typed counts"]] : [];
  return (
    <div className="panel form test-form no-print">
      <Field label="Test" codeName="kind" help={KINDS[cell.kind].question}>
        {(id) => <Select id={id} value={cell.kind} options={kinds} onChange={chooseKind} />}
      </Field>
      <Field label="Rows" codeName="input">
        {(id) => (
          <Select
            id={id}
            value={input}
            options={[...plainOptions(tables), ...typed]}
            onChange={(rows) => chooseRows(rows ?? TYPED)}
          />
        )}
      </Field>
      {cell.counts ? (
        <CountsField cell={cell} />
      ) : (
        Object.entries(READINGS[cell.kind].columns).map(([field, types]) => (
          <ColumnField
            key={field}
            cell={cell}
            field={field as keyof TestCell}
            types={types}
            schema={schema}
            isInvalid={field === faultyField}
          />
        ))
      )}
      <TestSettings cell={cell} categories={finding?.categories ?? []} compared={finding?.compared ?? []} />
    </div>
  );
}
