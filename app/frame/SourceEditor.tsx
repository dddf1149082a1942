import { useState, type ReactNode } from "react";
import { isRecord, without } from "../../src/base/collections.ts";
import { attempt, faultText, Problem } from "../../src/base/problem.ts";
import type { Cell } from "../../src/cells/cell-type.ts";
import { parseJson } from "../../src/base/json.ts";
import { changeCell } from "../../src/notebook/edits.ts";
import { editCells } from "../state/actions.ts";

function readCell(text: string, name: string): Cell {
  const value = parseJson(text);
  if (!isRecord(value) || typeof value.type !== "string")
    throw new Problem("A cell is an object with a type.", 'Add one, such as "type": "table".');
  return { name, type: value.type, ...without(value, "name") };
}

/** A cell that no form can show is kept whole, and can be mended as JSON. */
export function SourceEditor({ cell }: { cell: Cell }): ReactNode {
  const [text, setText] = useState(JSON.stringify(without(cell, "name"), null, 2));
  const { value, fault } = attempt(() => readCell(text, cell.name));
  return (
    <>
      <textarea
        className="source"
        aria-label={`${cell.name} as JSON`}
        spellCheck={false}
        rows={10}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <div className="row">
        <button
          disabled={!value}
          onClick={() => value && editCells((cells) => changeCell(cells, cell.name, () => value))}
        >
          Apply
        </button>
        <span className="soft small">{fault && faultText(fault)}</span>
      </div>
    </>
  );
}
