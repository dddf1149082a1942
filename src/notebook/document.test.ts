import { expect, test } from "vitest";
import { rentalNotebook } from "../testing/notebooks.ts";
import { faultOf } from "../testing/running.ts";
import { parseNotebook, serializeNotebook } from "./document.ts";

const parse = (content) => parseNotebook(Buffer.from(content), "mine.json");

test("a notebook comes back whole, with fields and cells that this version does not know", () => {
  const notebook = { ...rentalNotebook(), extra: [1] };
  notebook.cells.push({ name: "__proto__", type: "hologram", depth: { of: "field" } });
  expect(parse(serializeNotebook(notebook))).toEqual(notebook);
});

test("it reads as editors on Windows save it", () => {
  const text = `\ufeff${serializeNotebook(rentalNotebook()).replaceAll("\n", "\r\n")}`;
  expect(parse(text)).toEqual(rentalNotebook());
  expect(parse(Buffer.from(text, "utf16le"))).toEqual(rentalNotebook());
});

test.each([
  ["", "It is empty"],
  ['{"kindling": 1,\n"cells": [],\n}', "not valid JSON on line 3"],
  ["[1, 2]", "not a Kindling notebook"],
  ['{"kindling": 2, "cells": []}', "from a newer Kindling"],
  ['{"kindling": 1}', "cells is absent"],
  ['{"kindling": 1, "cells": [{"type": "data"}]}', "cells[0].name is absent"],
  ['{"kindling": 1, "cells": [{"name": "a.b", "type": "data"}]}', "holds a dot"],
  [
    '{"kindling": 1, "cells": [{"name": "a", "type": "data"}, {"name": "a", "type": "fit"}]}',
    'both be called "a"',
  ],
])("%j is refused: %s", async (content, cause) => {
  const { message } = await faultOf(() => parse(content));
  expect(message).toMatch(/^mine\.json: /);
  expect(message).toContain(cause);
});
