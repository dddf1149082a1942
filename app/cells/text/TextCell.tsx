import { Check, Pencil, Text } from "lucide-react";
import { lazy, Suspense, useState, type ReactNode } from "react";
import type { TextCell } from "../../../src/cells/text.ts";
import { editField } from "../../state/actions.ts";
import { whileTyping } from "../../state/history.ts";
import { defineView, type CellProps } from "../cell-view.ts";
import { Offers } from "./Offers.tsx";
import "./text.css";

const Prose = lazy(async () => ({ default: (await import("./Prose.tsx")).Prose }));

function Body({ cell }: CellProps<TextCell>): ReactNode {
  const { name, text } = cell;
  const [isEditing, setIsEditing] = useState(text === "");
  return (
    <>
      {isEditing && (
        <textarea
          className="source no-print"
          aria-label={`Text of ${name}`}
          placeholder="Markdown: # Heading, **bold**, - a list"
          data-committed
          autoFocus={text === ""}
          rows={Math.max(4, text.split("\n").length + 1)}
          value={text}
          onChange={(event) => whileTyping(name, () => editField(name, ["text"], event.target.value))}
        />
      )}
      <div className="row text-row">
        <div className="prose grow" onDoubleClick={() => setIsEditing(true)}>
          <Suspense fallback={text}>
            <Prose text={text} />
          </Suspense>
        </div>
        <button className="quiet" onClick={() => setIsEditing(!isEditing)}>
          {isEditing ? <Check /> : <Pencil />} {isEditing ? "Done" : "Edit"}
        </button>
      </div>
      {cell.offers && <Offers cell={cell} />}
    </>
  );
}

export const textView = defineView<TextCell>({
  type: "text",
  title: "Text",
  hint: "Write a note in Markdown",
  icon: Text,
  create: () => ({ name: "note", type: "text", text: "" }),
  Summary: () => null,
  Body,
});
