// What can be known of a notebook without running it: order, schemas, mistakes, and whether a result still holds.
import { without } from "../base/collections.ts";
import { valueAtPath, withValueAt } from "../base/paths.ts";
import { attempt, Problem, type Fault } from "../base/problem.ts";
import { quote, suggest } from "../base/words.ts";
import { MAIN, type Cell, type CellType, type Kind, type Shapes } from "../cells/cell-type.ts";
import { CELL_TYPES, findCellType } from "../cells/registry.ts";
import { hashOf } from "../math/hash-json.ts";

import { linkFieldsOf, linksOf, requireLink, type Link } from "./links.ts";
import { requireStructure } from "../base/structure.ts";

/** One output of one version of a cell. */
export interface Port {
  signature: string;
  part: string;
}

export interface Input extends Port {
  /** Of a model from a fit cell: the rows that it learned from. */
  trainedOn?: Port;
}

type ShapesByName = Partial<Record<string, Shapes[Kind]>>;

export interface CellAnalysis {
  cell: Cell;
  /** Null where the type is unknown or the fields are malformed. */
  type: CellType | null;
  /** A hash of the cell and all that it depends on, but of no names. A result holds while this stays the same. */
  signature: string;
  /** The same, but for the cell's `cheapFields`. */
  coreSignature: string;
  /** By field. */
  inputs: Record<string, Link & Input>;
  /** By part. */
  shapes: ShapesByName;
  fault?: Fault;
}

export interface Surroundings {
  /** Stands for the content of the cell's file, if it has one. Throws a problem if the file is not at hand. */
  fileIdentity(cell: Cell): string;
  /** What only running can tell, such as the columns of a file, by the cell's signature. */
  shapeFound(signature: string): Shapes[Kind] | undefined;
}

/** With each input's signature in place of its name. */
function withoutNames(cell: Cell, inputs: CellAnalysis["inputs"]): Cell {
  let nameless = { ...cell, name: "" };
  for (const [field, { signature, part }] of Object.entries(inputs))
    nameless = withValueAt(nameless, field.split("."), [signature, part]);
  return nameless;
}

function ownFields(cell: Cell): Record<string, unknown> {
  return without(without(cell, "name"), "type");
}

export function requireCellType(cell: Cell): CellType {
  const type = findCellType(cell.type);
  if (!type) {
    const known = CELL_TYPES.map((each) => each.type);
    throw new Problem(
      `Kindling has no cell type ${quote(cell.type)}.`,
      suggest(cell.type, known, known.length),
    );
  }
  requireStructure(type.fields, ownFields(cell), `A ${cell.type} cell`);
  return type;
}

function cycleFault(loop: string[]): Fault {
  const reads = loop.length === 1 ? "This cell reads itself" : "These cells read one another in a cycle";
  return {
    message: `${reads}: ${[...loop, loop[0]].join(" → ")}.`,
    advice: "Point one input at a cell outside the cycle.",
  };
}

/** The cells with each after its inputs, and a fault for each one on a cycle. */
function dependencyOrder(cells: readonly Cell[]): { order: Cell[]; cycles: Map<string, Fault> } {
  const byName = new Map(cells.map((cell) => [cell.name, cell]));
  const order = new Set<Cell>();
  const cycles = new Map<string, Fault>();

  function visit(cell: Cell, path: string[]): void {
    if (path.includes(cell.name)) {
      const loop = path.slice(path.indexOf(cell.name));
      for (const name of loop) cycles.set(name, cycleFault(loop));
      return;
    }
    if (order.has(cell)) return;
    for (const [, link] of linksOf(cell)) {
      const input = byName.get(link.cell);
      if (input) visit(input, [...path, cell.name]);
    }
    order.add(cell);
  }

  for (const cell of cells) visit(cell, []);
  return { order: [...order], cycles };
}

/** The cells by name, each after its inputs. */
export function analyse(cells: readonly Cell[], surroundings: Surroundings): Map<string, CellAnalysis> {
  const { order, cycles } = dependencyOrder(cells);
  const analyses = new Map<string, CellAnalysis>();

  for (const cell of order) {
    const inputs: CellAnalysis["inputs"] = {};
    const inputShapes: ShapesByName = {};
    for (const [field, link] of linksOf(cell)) {
      const source = analyses.get(link.cell);
      const trainedOn = source?.cell.type === "fit" ? source.inputs.input : undefined;
      inputs[field] = { ...link, signature: source?.signature ?? "", ...(trainedOn && { trainedOn }) };
      inputShapes[field] = source?.shapes[link.part];
    }
    const typed = attempt(() => requireCellType(cell));
    const file = attempt(() => surroundings.fileIdentity(cell));
    const type = typed.value ?? null;
    const nameless = (type?.sparkFields ?? []).reduce(without<unknown>, withoutNames(cell, inputs));
    const signature = hashOf([nameless, file.value]);
    const core = type?.cheapFields?.reduce(without<unknown>, nameless);
    const coreSignature = core ? hashOf([core, file.value]) : signature;
    const checked = attempt(() => {
      for (const [field, kind] of linkFieldsOf(cell))
        requireLink(cells, cell.name, field, String(valueAtPath(cell, field.split("."))), kind);
      return type?.check(cell, inputShapes);
    });
    const fault = typed.fault ?? cycles.get(cell.name) ?? file.fault ?? checked.fault;
    const found = surroundings.shapeFound(signature);
    const shapes = fault ? {} : { ...checked.value, ...(found && { [MAIN]: found }) };
    analyses.set(cell.name, { cell, type, signature, coreSignature, inputs, shapes, fault });
  }
  return analyses;
}
