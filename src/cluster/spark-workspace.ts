import { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { MAIN, type Kind, type Progress, type Shapes } from "../cells/cell-type.ts";
import type { Model } from "../cells/model-file.ts";
import { requireCellType, type Port } from "../notebook/analysis.ts";
import {
  settle,
  type CellResult,
  type Outcome,
  type RunRequest,
  type Workspace,
} from "../notebook/workspace.ts";
import { literal } from "../pyspark/code.ts";
import { CELL_WRITERS } from "../pyspark/cells/registry.ts";
import { Program } from "../pyspark/program.ts";
import type { Table } from "../table/table.ts";
import type { Fitted, Frame, Held, Running } from "./cell-runner.ts";
import { CELL_RUNNERS } from "./cells/registry.ts";
import { rowsOf, someRows, tableOf, type Rows } from "./frames.ts";
import { Session, type Driver } from "./session.ts";
import { shownTable, writeFrame, writeFitted, type WriteOptions } from "./writing.ts";

/** The most rows of a table that come back to be shown. */
export const SHOWN_ROWS = 500;

export interface SparkSettings {
  /** The names of the notebook's columns, as far as they are known. */
  columnNames?: Iterable<string>;
  parallelism?: number;
}

function shapeOf(held: Held): Shapes[Kind] {
  return "schema" in held ? held.schema : held;
}

/** Runs cells on Spark as a `Workspace` runs them here, and owns what they give. It takes one call at a time. */
export class SparkWorkspace {
  private readonly kept = new Map<string, { outputs: Record<string, Held>; variables: string[] }>();
  /** Of runs that failed or were stopped. */
  private readonly strayVariables: string[] = [];
  private readonly program: Program;

  /** `samples` reads the files of data and model cells, and may have read them already under the same signatures. */
  constructor(
    private readonly driver: Driver,
    private readonly samples: Workspace,
    private readonly settings: SparkSettings = {},
  ) {
    this.program = new Program(settings.columnNames);
  }

  /** The result has no `tables` and no `model`: ask `preview` and `model` for those. */
  async run(
    request: RunRequest,
    signal: AbortSignal,
    onProgress: (progress: Progress) => void,
  ): Promise<Outcome<CellResult>> {
    const { cell, signature, wantsDetails } = request;
    const started = performance.now();
    // A fit is many jobs, so the tasks of one say nothing of how far it is.
    const onTasks = cell.type === "fit" ? undefined : (share: number): void => onProgress({ share });
    const session = new Session(this.driver, this.program, signal, onTasks);
    onProgress({ share: 0 });
    const outcome = await settle(async (): Promise<CellResult> => {
      const running = this.runningFor(request, session, onProgress);
      requireCellType(cell).check(cell, running.shapes);
      const refusal = CELL_WRITERS.get(cell.type)?.refuses?.(cell, running.shapes);
      const runner = CELL_RUNNERS.get(cell.type);
      if (refusal) throw Problem.from(refusal);
      if (!runner) throw new Problem(`Spark has nothing like this ${cell.type} cell.`, "Run it in Kindling.");
      const { outputs, summary, notes = [], warnings = [], details, report } = await runner(cell, running);
      const figures = wantsDetails ? await details?.() : undefined;
      const earlier = this.kept.get(signature)?.variables ?? [];
      this.kept.set(signature, { outputs, variables: [...earlier, ...session.variables] });
      return {
        signature,
        summary: wantsDetails ? summary : { ...summary, ...report?.() },
        notes: [...notes, ...this.driver.takeNotes()],
        tables: {},
        details: figures,
        ms: performance.now() - started,
        ...(warnings.length > 0 && { warnings }),
      };
    });
    if (outcome.status !== "done") this.strayVariables.push(...session.variables);
    return outcome;
  }

  /** By their own names: what the renamed columns are called in Spark. */
  get renamedColumns(): ReadonlyMap<string, string> {
    return this.program.renamed;
  }

  has(signature: string): boolean {
    return this.kept.has(signature);
  }

  /** The first rows of a table, and how many it has in all. */
  async preview(port: Port, signal: AbortSignal): Promise<Rows & { rowCount: number }> {
    const frame = this.held(port) as Frame;
    const shown = shownTable(frame, tableOf(await someRows(this.session(signal), frame, SHOWN_ROWS)));
    return { ...rowsOf(shown), rowCount: frame.rowCount };
  }

  /** Undefined where it was too large to bring back. */
  model(signature: string): Model | undefined {
    return (this.held({ signature, part: MAIN }) as Fitted).model;
  }

  /** Has Spark write a table or a model, as a folder. Returns notes. */
  write(port: Port, options: WriteOptions, signal: AbortSignal): Promise<string[]> {
    const held = this.held(port);
    const session = this.session(signal);
    return "schema" in held
      ? writeFrame(session, held, options)
      : writeFitted(session, held as Fitted, options);
  }

  /** Lets go of every result but these. */
  async keepOnly(signatures: ReadonlySet<string>, signal: AbortSignal): Promise<void> {
    const unused = [...this.kept].filter(([signature]) => !signatures.has(signature));
    for (const [signature] of unused) this.kept.delete(signature);
    const variables = [...this.strayVariables.splice(0), ...unused.flatMap(([, kept]) => kept.variables)];
    if (variables.length === 0) return;
    const session = this.session(signal);
    await session.ask(session.library("tables", "forget", "globals()", literal(variables)));
  }

  private session(signal: AbortSignal): Session {
    return new Session(this.driver, this.program, signal);
  }

  private held({ signature, part }: Port): Held {
    const held = this.kept.get(signature)?.outputs[part];
    if (!held)
      throw new Problem("An input of this cell is no longer on the cluster.", "Run the notebook again.");
    return held;
  }

  private runningFor(request: RunRequest, session: Session, onProgress: Running["onProgress"]): Running {
    const entries = Object.entries(request.inputs).map(([field, port]) => [field, this.held(port)] as const);
    const inputs = Object.fromEntries(entries);
    return {
      session,
      program: this.program,
      pace: new Pace(session.signal),
      inputs,
      shapes: Object.fromEntries(entries.map(([field, held]) => [field, shapeOf(held)])),
      frame: (field) => inputs[field] as Frame,
      fitted: (field) => inputs[field] as Fitted,
      file: request.file,
      readOwn: () => this.readOwn(request, session.signal),
      wantsDetails: request.wantsDetails,
      parallelism: this.settings.parallelism ?? 1,
      onProgress,
    };
  }

  /** The sample is let go of afterwards, as the cluster then has all that is needed. */
  private async readOwn(request: RunRequest, signal: AbortSignal): Promise<Table | Model> {
    const port = { signature: request.signature, part: MAIN };
    if (!this.samples.find(port)) {
      const outcome = await this.samples.run(
        { ...request, inputs: {}, wantsDetails: false },
        signal,
        () => {},
      );
      await new Pace(signal).checkpoint();
      if (outcome.status === "failed") throw Problem.from(outcome.fault);
    }
    const own = this.samples.find(port) as Table | Model;
    this.samples.forget([request.signature]);
    return own;
  }
}
