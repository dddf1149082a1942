import { releaseProxy, transfer } from "comlink";
import { Pace } from "../src/base/pace.ts";
import type { Cell, Progress } from "../src/cells/cell-type.ts";
import { findRatings, type Ratings } from "../src/notebook/starter/recommending.ts";
import { starterCells, type Goal } from "../src/notebook/starter/starter.ts";
import { tryRow, type Answer } from "../src/cells/try-row.ts";
import { sparkFilesOf } from "../src/cells/model-formats.ts";
import { zipOf } from "../src/formats/archive/folder.ts";
import type { Rows } from "../src/cluster/frames.ts";
import { firstLines } from "../src/formats/first-lines.ts";
import { identifyFile } from "../src/formats/identify.ts";
import type { ReadOptions } from "../src/formats/options.ts";
import type { Port } from "../src/notebook/analysis.ts";
import { openNotebookFile } from "../src/notebook/open-file.ts";
import {
  writeSharedPage,
  type PageRequest,
  type Shared,
  type SharedPage,
} from "../src/notebook/shared-page.ts";
import {
  settle,
  Workspace,
  type CellResult,
  type MatrixRequest,
  type Outcome,
  type PreviewRequest,
  type RunRequest,
  type TableInfo,
  type WriteRequest,
} from "../src/notebook/workspace.ts";
import type { TreePlace, View } from "../src/pipeline/stage.ts";
import type { Trainers } from "../src/pipeline/trainers.ts";
import type { Refusal } from "../src/pyspark/refusals.ts";
import { summarize, type ColumnSummary } from "../src/stats/column-summary.ts";
import { describeSlots, type ColumnStatistics, type SlotStatistics } from "../src/stats/describe.ts";
import type { SlotRange } from "../src/stats/gather.ts";
import { toArrow } from "../src/table/arrow.ts";
import type { Arrangement, Viewer, Window } from "../src/viewing/viewer.ts";
import type { CodeDownload, CodeRequest, OpenNotebook } from "./pyspark.ts";
import { latestOnly } from "./throttle.ts";

type Listener = ((progress: Progress) => void) & { [releaseProxy]?: () => void };

const forSpark = (): Promise<typeof import("./pyspark.ts")> => import("./pyspark.ts");

/** What the worker that owns the tables offers to the page. A ticket numbers a run, so that it can be stopped. */
export class Engine {
  private readonly workspace: Workspace;
  private readonly running = new Map<number, AbortController>();

  constructor(trainers: Trainers) {
    this.workspace = new Workspace(trainers);
  }

  async run(ticket: number, request: RunRequest, onProgress: Listener): Promise<Outcome<CellResult>> {
    const progress = latestOnly(onProgress);
    try {
      return await this.stoppable(ticket, (signal) => this.workspace.run(request, signal, progress.send));
    } finally {
      progress.cancel();
      onProgress[releaseProxy]?.();
    }
  }

  preview(ticket: number, request: PreviewRequest): Promise<Outcome<TableInfo>> {
    return this.stoppable(ticket, (signal) => this.workspace.preview(request, signal));
  }

  matrixRows(request: MatrixRequest): Promise<Outcome<TableInfo>> {
    return this.workspace.matrixRows(request);
  }

  restoreModel(signature: string, modelFile: Blob, ms: number): Promise<Outcome<void>> {
    return settle(async () => this.workspace.restoreModel(signature, await modelFile.text(), ms));
  }

  estimate(ticket: number, request: Pick<RunRequest, "cell" | "inputs">): Promise<Outcome<number>> {
    return this.stoppable(ticket, (signal) => this.workspace.estimate(request, signal));
  }

  starterCells(cells: Cell[], source: string, port: Port, goal: Goal): Promise<Outcome<Cell[]>> {
    return settle(() => starterCells(cells, source, this.workspace.table(port), goal, new Pace()));
  }

  findRatings(port: Port): Promise<Ratings | undefined> {
    return findRatings(this.workspace.table(port), new Pace());
  }

  modelFile(signature: string): Blob {
    return new Blob([this.workspace.modelFile(signature)], { type: "application/json" });
  }

  sparkArchive(signature: string): Promise<Outcome<{ blob: Blob; notes: string[] }>> {
    return settle(async () => {
      const { files, notes } = await sparkFilesOf(this.workspace.model(signature));
      return { blob: new Blob([zipOf(files)], { type: "application/zip" }), notes };
    });
  }

  tryRow(signature: string, values: (number | string | null)[]): Promise<Outcome<Answer[] | null>> {
    return settle(() => tryRow(this.workspace.model(signature), values));
  }

  identify(file: File): Promise<Outcome<string>> {
    return settle(() => identifyFile(file));
  }

  firstLines(file: File, options: ReadOptions): Promise<Outcome<string[]>> {
    return settle(() => firstLines(file, options));
  }

  openNotebookFile(file: File): Promise<Outcome<Shared>> {
    return settle(() => openNotebookFile(file));
  }

  writeSharedPage(request: PageRequest): Promise<Outcome<SharedPage>> {
    return settle(() => writeSharedPage(request));
  }

  /** On a copy of the workspace, since it runs and forgets cells while the page does the same. */
  codeDownload(ticket: number, request: CodeRequest): Promise<Outcome<CodeDownload>> {
    return this.stoppable(ticket, (signal) =>
      settle(async () => (await forSpark()).codeDownload(request, this.workspace.copy(), new Pace(signal))),
    );
  }

  codeOfCell(ticket: number, open: OpenNotebook, name: string): Promise<Outcome<string>> {
    return this.stoppable(ticket, (signal) =>
      settle(async () => (await forSpark()).codeOfCell(open, name, this.workspace.copy(), new Pace(signal))),
    );
  }

  sparkRefusals(open: OpenNotebook): Promise<Outcome<Refusal[]>> {
    return settle(async () => (await forSpark()).refusalsIn(open, this.workspace));
  }

  /** Takes the first rows of tables that are on a cluster. */
  keepPreviews(signature: string, previews: Record<string, Rows>): Promise<Outcome<void>> {
    return settle(async () => (await forSpark()).keepPreviews(signature, previews, this.workspace));
  }

  stop(ticket: number): void {
    this.running.get(ticket)?.abort();
  }

  forget(signatures: string[]): void {
    this.workspace.forget(signatures);
  }

  /** Sorts and searches, so that `rows` finds the order ready. Returns how many rows match. */
  arrange(ticket: number, port: Port, arrangement: Arrangement): Promise<Outcome<number>> {
    return this.view(ticket, port, (viewer, pace) => viewer.countRows(arrangement, pace));
  }

  /** The cells as Arrow IPC, handed over without a copy, and each row's position in the table. */
  async rows(
    port: Port,
    window: Window,
    arrangement: Arrangement,
  ): Promise<{ ipc: Uint8Array; rows: Uint32Array }> {
    const { cells, rows } = await this.workspace.viewer(port).window(window, arrangement, new Pace());
    const ipc = toArrow(cells);
    return transfer({ ipc, rows }, [ipc.buffer]);
  }

  summarize(port: Port, column: number): Promise<ColumnSummary> {
    const { columns, schema, rowCount } = this.workspace.viewer(port).table;
    return summarize(columns[column], schema[column].type, rowCount, new Pace());
  }

  describeColumn(ticket: number, port: Port, column: number): Promise<Outcome<ColumnStatistics>> {
    return this.view(ticket, port, (viewer, pace) => viewer.describe(column, pace));
  }

  describeSlots(
    ticket: number,
    port: Port,
    column: number,
    range: SlotRange,
  ): Promise<Outcome<SlotStatistics[]>> {
    return this.view(ticket, port, ({ table }, pace) => describeSlots(table, column, range, pace));
  }

  modelViews(signature: string, stageId: string, place: TreePlace): View[] {
    return this.workspace.modelViews(signature, stageId, place);
  }

  writeTable(port: Port, request: WriteRequest): Promise<Outcome<{ blob: Blob; notes: string[] }>> {
    return settle(async () => {
      const pieces: Blob[] = [];
      const notes = await this.workspace.writeTable(port, request, (piece) => pieces.push(new Blob([piece])));
      return { blob: new Blob(pieces), notes };
    });
  }

  private view<T>(
    ticket: number,
    port: Port,
    work: (viewer: Viewer, pace: Pace) => Promise<T>,
  ): Promise<Outcome<T>> {
    return this.stoppable(ticket, (signal) =>
      settle(() => work(this.workspace.viewer(port), new Pace(signal))),
    );
  }

  private async stoppable<T>(ticket: number, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    this.running.set(ticket, controller);
    try {
      return await work(controller.signal);
    } finally {
      this.running.delete(ticket);
    }
  }
}
