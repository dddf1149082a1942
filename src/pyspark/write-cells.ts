// Writes each cell of a notebook as PySpark, in the order in which they can run.
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { MAIN, type Cell } from "../cells/cell-type.ts";
import type { Model } from "../cells/model-file.ts";
import type { CellAnalysis } from "../notebook/analysis.ts";
import { linkText } from "../notebook/links.ts";
import type { Workspace } from "../notebook/workspace.ts";
import { namesOfType, type Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { PathWanted, Writing, WrittenModel, WrittenTable } from "./cell-writer.ts";
import { CELL_WRITERS } from "./cells/registry.ts";
import { comment, literal, statement } from "./code.ts";
import { Program } from "./program.ts";
import { inputShapes, refusalText, type Analyses, type Refusal } from "./refusals.ts";
import { inCell, type Files } from "./samples.ts";

export interface Section {
  cell: Cell;
  statements: string[];
}

export interface PathArgument {
  cell: Cell;
  /** As in `--NAME`. */
  name: string;
  wanted: PathWanted;
}

/** A notebook as statements, before it is put into a script or a Jupyter notebook. */
export interface Draft {
  program: Program;
  sections: Section[];
  paths: PathArgument[];
  /** Whether any cell can save its result. */
  saves: boolean;
  isCaseSensitive: boolean;
  notes: string[];
}

export interface Ground extends Files {
  analyses: Analyses;
  workspace: Workspace;
  leftOut: Refusal[];
  pace: Pace;
}

export function columnNamesIn(analyses: Analyses): string[] {
  const names = [...analyses.values()].flatMap(({ type, shapes }) =>
    Object.entries(shapes).flatMap(([part, shape]) =>
      type?.outputs[part] === "table" && shape ? namesOfType(shape as Schema) : [],
    ),
  );
  return [...new Set(names)];
}

/** The table at a cell's `input` where Kindling has it, or else the nearest before it. */
function sampleBehind({ inputs: { input } }: CellAnalysis, ground: Ground): Table | undefined {
  const source = input && ground.analyses.get(input.cell);
  return source && ((ground.workspace.find(input) as Table | undefined) ?? sampleBehind(source, ground));
}

function firstFitOf({ name }: Cell, ground: Ground): Writing["firstFit"] {
  const fit = [...ground.analyses.values()].find(
    ({ cell, inputs }) => cell.type === "fit" && Object.values(inputs).some((input) => input.cell === name),
  );
  const schema = fit && (inputShapes(fit, ground.analyses).input as Schema | undefined);
  return schema && { cell: fit.cell, schema, sample: sampleBehind(fit, ground) };
}

class Drafter {
  readonly draft: Draft;
  private readonly tables = new Map<string, WrittenTable>();
  private readonly models = new Map<string, WrittenModel>();
  private readonly stageVariables = new Map<string, string>();
  /** Apart from the variables, since a path is `args.NAME`. */
  private readonly argumentNames = new Program();

  constructor(private readonly ground: Ground) {
    const names = columnNamesIn(ground.analyses);
    const isCaseSensitive = new Set(names.map((name) => name.toLowerCase())).size < names.length;
    this.draft = {
      program: new Program(names),
      sections: [],
      paths: [],
      saves: false,
      isCaseSensitive,
      notes: [],
    };
    for (const name of ["output", "help"]) this.argumentNames.variable(name);
  }

  async add(analysis: CellAnalysis): Promise<void> {
    const { cell, signature, shapes, inputs } = analysis;
    const refusal = this.ground.leftOut.find((each) => each.cell === cell.name);
    const writer = CELL_WRITERS.get(cell.type);
    if (refusal || !writer) {
      this.draft.sections.push({ cell, statements: refusal ? [comment(refusalText(refusal))] : [] });
      return;
    }
    const { statements, tables = {}, model } = await writer.write(cell, this.writingFor(analysis));
    this.draft.sections.push({ cell, statements });
    if (model) this.models.set(cell.name, model);
    const before = inputs.input && this.tables.get(linkText(inputs.input));
    for (const [part, table] of Object.entries(tables)) {
      const sample = (this.ground.workspace.find({ signature, part }) as Table | undefined) ?? before?.sample;
      const known = {
        schema: shapes[part] as Schema,
        sample,
        steps: before?.steps ?? [],
        scoredBy: before?.scoredBy,
      };
      this.tables.set(linkText({ cell: cell.name, part }), { ...known, ...table });
    }
  }

  private writingFor(analysis: CellAnalysis): Writing {
    const { cell, type, signature, inputs } = analysis;
    const { ground, draft } = this;
    const own = ground.workspace.find({ signature, part: MAIN });
    const shapes = inputShapes(analysis, ground.analyses);
    // The columns of some tables, such as recommendations, are known only to their writer.
    for (const [field, input] of Object.entries(inputs))
      shapes[field] ??= this.tables.get(linkText(input))?.schema;
    return {
      program: draft.program,
      pace: ground.pace,
      shapes,
      file: ground.fileFor(cell),
      ownTable: type?.outputs[MAIN] === "table" ? (own as Table | undefined) : undefined,
      ownModel: type?.outputs[MAIN] === "model" ? (own as Model | undefined) : undefined,
      table: (field) => this.tables.get(linkText(inputs[field])) as WrittenTable,
      model: (field) => this.models.get(inputs[field].cell) as WrittenModel,
      stageVariables: this.stageVariables,
      firstFit: cell.type === "pipeline" ? firstFitOf(cell, ground) : undefined,
      path: (wanted) => {
        const name = this.argumentNames.variable(cell.name);
        draft.paths.push({ cell, name, wanted });
        return `args.${name}`;
      },
      output(name) {
        draft.saves = true;
        return { isWanted: "args.output", path: statement(["args.output + ", literal(`/${name}`)]) };
      },
      note: (text) => draft.notes.push(text),
    };
  }
}

export async function writeCells(ground: Ground): Promise<Draft> {
  const drafter = new Drafter(ground);
  for (const analysis of ground.analyses.values()) {
    try {
      if (analysis.fault) throw Problem.from(analysis.fault);
      await drafter.add(analysis);
    } catch (error) {
      throw error instanceof Problem ? inCell(analysis.cell.name, error) : error;
    }
  }
  return drafter.draft;
}
