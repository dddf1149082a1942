import { Pace } from "../../src/base/pace.ts";
import { attempt } from "../../src/base/problem.ts";
import { MAIN, type Kind, type Progress, type Shapes } from "../../src/cells/cell-type.ts";
import { serializeModel } from "../../src/cells/model-file.ts";
import {
  clusterPathOf,
  signedForSpark,
  withInputs,
  type BridgeEvent,
  type Delivery,
} from "../../src/cluster/bridge-protocol.ts";
import type { Driver } from "../../src/cluster/session.ts";
import { SparkWorkspace } from "../../src/cluster/spark-workspace.ts";
import type { CellAnalysis } from "../../src/notebook/analysis.ts";
import {
  settle,
  shapeOf,
  type CellResult,
  type Outcome,
  type Workspace,
} from "../../src/notebook/workspace.ts";
import { columnNamesIn } from "../../src/pyspark/write-cells.ts";
import { latestOnly } from "../../workers/throttle.ts";
import { withWholePath, type Job } from "./job.ts";

/** Results are kept for the notebooks of this many tabs, the latest to have run. */
const MOST_TABS = 4;

type Analyses = Map<string, CellAnalysis>;

export interface Listener {
  signal: AbortSignal;
  emit(event: BridgeEvent): void;
}

/** The results of one Spark session, which last from one run to the next. It takes one job at a time. */
export class StandingSession {
  /** By signature. `behind` has those of the cells that it was made from. */
  private readonly results = new Map<string, { delivery: Delivery; behind: string[] }>();
  private readonly wantedByTab = new Map<string, string[]>();
  /** What the samples hold, by the signatures of their cells. */
  private readonly shapes = new Map<string, Shapes[Kind]>();
  private readonly columnNames = new Set<string>();
  private workspace: SparkWorkspace;

  constructor(
    private readonly driver: Driver,
    private readonly samples: Workspace,
  ) {
    this.workspace = this.newWorkspace();
  }

  async run(job: Job, listener: Listener): Promise<void> {
    const { signal, emit } = listener;
    const bare = signedForSpark(job.analyse(() => undefined));
    try {
      const analyses = await this.readSamples(job, bare, signal);
      await this.learnColumns(columnNamesIn(analyses), signal);
      await this.freeUnwanted(job, bare, signal);
      for (const analysis of withInputs(bare, job.names)) {
        const { cell, signature, inputs } = analysis;
        const kept = this.results.get(signature)?.delivery;
        const hasInputs = Object.values(inputs).every((input) => this.results.has(input.signature));
        if (kept && job.names.includes(cell.name))
          emit({ kind: "ended", signature, outcome: { status: "done", result: kept } });
        if (kept || !hasInputs || signal.aborted) continue;

        emit({ kind: "started", signature });
        const outcome = await this.runCell(analysis, job, listener);
        const behind = withInputs(bare, [cell.name]).map((each) => each.signature);
        if (outcome.status === "done") this.results.set(signature, { delivery: outcome.result, behind });
        emit({ kind: "ended", signature, outcome });
      }
    } finally {
      this.samples.forget([...bare.values()].map(({ signature }) => signature));
    }
  }

  private newWorkspace(): SparkWorkspace {
    return new SparkWorkspace(this.driver, this.samples, { columnNames: this.columnNames });
  }

  /** Gives the notebook with its columns known. A sample that cannot be read fails later, in its own cell. */
  private async readSamples(job: Job, signed: Analyses, signal: AbortSignal): Promise<Analyses> {
    for (const [name, { cell, type, fault, signature: own }] of job.analyse(() => undefined)) {
      if (type?.reads !== "rows" || fault || this.shapes.has(own)) continue;
      // Under this signature the cell finds it, and need not read it again.
      const { signature } = signed.get(name) as CellAnalysis;
      const request = { cell, signature, inputs: {}, file: job.fileFor(cell), wantsDetails: false };
      await this.samples.run(request, signal, () => {});
      await new Pace(signal).checkpoint();
      const sample = this.samples.find({ signature, part: MAIN });
      if (sample) this.shapes.set(own, shapeOf(sample));
    }
    return job.analyse((signature) => this.shapes.get(signature));
  }

  /** Once `a.b` goes by `a_b` in Spark, a notebook that has both needs a new start. */
  private async learnColumns(names: string[], signal: AbortSignal): Promise<void> {
    for (const name of names) this.columnNames.add(name);
    const clashes = [...this.workspace.renamedColumns].some((pair) =>
      pair.every((name) => names.includes(name)),
    );
    if (!clashes) return;
    this.results.clear();
    await this.workspace.keepOnly(new Set(), signal);
    this.workspace = this.newWorkspace();
  }

  private freeUnwanted({ tab, names, again }: Job, analyses: Analyses, signal: AbortSignal): Promise<void> {
    this.wantedByTab.delete(tab);
    this.wantedByTab.set(
      tab,
      [...analyses.values()].map(({ signature }) => signature),
    );
    for (const old of [...this.wantedByTab.keys()].slice(0, -MOST_TABS)) this.wantedByTab.delete(old);
    const wanted = new Set([...this.wantedByTab.values()].flat());

    const repeated = [...analyses.values()].filter(({ cell }) => again && names.includes(cell.name));
    for (const { signature } of repeated) wanted.delete(signature);
    // What lies at a path may have changed, and with it all that follows.
    const reread = repeated.filter(({ cell }) => clusterPathOf(cell)).map(({ signature }) => signature);
    for (const [signature, { behind }] of this.results) {
      if (!wanted.has(signature) || behind.some((each) => reread.includes(each)))
        this.results.delete(signature);
    }
    return this.workspace.keepOnly(new Set(this.results.keys()), signal);
  }

  private async runCell(
    analysis: CellAnalysis,
    job: Job,
    { signal, emit }: Listener,
  ): Promise<Outcome<Delivery>> {
    const { cell, signature, inputs } = analysis;
    const request = {
      cell: withWholePath(cell),
      signature,
      inputs,
      file: job.fileFor(cell),
      wantsDetails: true,
    };
    const progress = latestOnly((latest: Progress) =>
      emit({ kind: "progress", signature, progress: latest }),
    );
    const outcome = await this.workspace.run(request, signal, progress.send);
    progress.cancel();
    return outcome.status === "done" ? settle(() => this.deliver(analysis, outcome.result, signal)) : outcome;
  }

  private async deliver(
    { type, signature }: CellAnalysis,
    result: CellResult,
    signal: AbortSignal,
  ): Promise<Delivery> {
    const delivery: Delivery = { result: { ...result, tables: {} }, previews: {} };
    for (const [part, kind] of Object.entries(type?.outputs ?? {})) {
      if (kind === "table") {
        const { rowCount, schema, rows } = await this.workspace.preview({ signature, part }, signal);
        const isPartial = rows.length < rowCount;
        delivery.previews[part] = { schema, rows };
        delivery.result.tables[part] = {
          signature,
          part,
          rowCount,
          schema,
          ...(isPartial && { heldRows: rows.length }),
        };
      } else if (kind === "model") {
        const model = this.workspace.model(signature);
        delivery.model = model && attempt(() => serializeModel(model)).value;
      }
    }
    return delivery;
  }
}
