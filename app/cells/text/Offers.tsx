import type { ReactNode } from "react";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { Offer, TextCell } from "../../../src/cells/text.ts";
import { fitBelow, takeOffer } from "../../../src/notebook/starter/offers.ts";
import { findField } from "../../../src/table/schema.ts";
import { editCells } from "../../state/actions.ts";
import { useNotebook, useSchemaAt } from "../../state/store.ts";

function labelOf({ kind, column }: Offer): string {
  return kind === "putBack" ? `Put back ${column}` : `Split by ${column}`;
}

export function Offers({ cell }: { cell: Cell & TextCell }): ReactNode {
  const rows = useNotebook(({ notebook }) => fitBelow(notebook.cells, cell.name)?.input);
  const schema = useSchemaAt(String(rows)) ?? [];
  const offers = cell.offers?.filter(({ column }) => findField(schema, column)) ?? [];
  if (offers.length === 0) return null;
  return (
    <div className="row wrap no-print">
      {offers.map((offer) => (
        <button
          key={labelOf(offer)}
          onClick={() => editCells((cells) => takeOffer(cells, cell, offer, schema))}
        >
          <span className="clip">{labelOf(offer)}</span>
        </button>
      ))}
    </div>
  );
}
