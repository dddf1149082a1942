import { expect, test } from "vitest";
import { rentalNotebook } from "../testing/notebooks.ts";
import { faultOf, fileOf } from "../testing/running.ts";
import { serializeNotebook } from "./document.ts";
import { openNotebookFile } from "./open-file.ts";

const parse = async (content) => (await openNotebookFile(fileOf(content, "mine.json"))).snapshot.notebook;

test("a notebook comes back whole, with fields and cells that this version does not know", async () => {
  const notebook = { ...rentalNotebook(), extra: [1] };
  notebook.cells.push({ name: "__proto__", type: "hologram", depth: { of: "field" } });
  expect(await parse(serializeNotebook(notebook))).toEqual(notebook);
});

test("it reads as editors on Windows save it", async () => {
  const text = `\ufeff${serializeNotebook(rentalNotebook()).replaceAll("\n", "\r\n")}`;
  expect(await parse(text)).toEqual(rentalNotebook());
  expect(await parse(Buffer.from(text, "utf16le"))).toEqual(rentalNotebook());
});

test.each([
  ["", "It is empty"],
  ['{"kindling": 1,\n"cells": [],\n}', "not valid JSON on line 3"],
  ["<!doctype html><p>Hello", "holds no Kindling notebook"],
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
