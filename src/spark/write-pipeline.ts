// Fitted stages as the folder of a PipelineModel.
import { isRecord, sameJson } from "../base/collections.ts";
import { Pace } from "../base/pace.ts";
import { arisenIn, Problem } from "../base/problem.ts";
import { joinWords, quote } from "../base/words.ts";
import type { Values } from "../pipeline/params.ts";
import { columnsRead, learns } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import type { Classes } from "../table/schema.ts";
import { classNameOf, fittedNames, LIBRARY } from "./class-names.ts";
import { codecOf } from "./codecs/registry.ts";
import { ColumnNames } from "./column-names.ts";
import { fieldOf, Flow, type Input } from "./flow.ts";
import { stageFolderName, type Folder } from "./folder-files.ts";
import { asMetadata, type OwnNotes } from "./own-notes.ts";
import { paramMapsOf } from "./param-json.ts";
import { derived, repairOf, sqlName, type Helper } from "./repairs.ts";

const LONGEST_UID = 40;

export interface WriteOptions {
  inputs: Input[];
  /** What the rows that reach Spark call a column. */
  columnName?: (name: string) => string;
}

/** Also gives the params as they were written. */
function folderOf(stage: FittedStage, uid: string): Folder & { params: Values } {
  const { definition } = stage;
  const codec = codecOf(definition);
  if (learns(stage) && !codec)
    throw new Problem(
      `Kindling cannot save a ${definition.name} for Spark.`,
      "Use another stage in its place.",
    );
  const {
    params: changed,
    moreParams,
    ...content
  } = codec?.write(stage.model, stage.params, { uid, folderOf }) ?? {};
  const params = { ...stage.params, ...changed };
  const { paramMap, defaultParamMap } = paramMapsOf({ definition, params });
  const className = classNameOf(definition, fittedNames(definition, codec)[0]);
  return { ...content, className, uid, params, paramMap: { ...paramMap, ...moreParams }, defaultParamMap };
}

function notesOn({ id, definition, params, model }: FittedStage, written: Values): OwnNotes {
  const changed = Object.entries(params).filter(([name, value]) => !sameJson(value, written[name]));
  const { classes, meanLabel } = isRecord(model) ? model : ({} as Values);
  return {
    id,
    stage: definition.name,
    params: Object.fromEntries(changed),
    classes: classes as Classes | undefined,
    labelMean: Number.isFinite(meanLabel) ? Number(meanLabel) : undefined,
  };
}

/** The stages so far, in Spark's column names. */
class Stages {
  readonly folders: Folder[] = [];

  constructor(private readonly names: ColumnNames) {}

  /** A uid names a folder, and in a SQLTransformer a view. */
  private uidFor(id: string): string {
    return `${id.replace(/\W+/g, "_").slice(0, LONGEST_UID)}_${this.folders.length}`;
  }

  add(stage: FittedStage, notesFor: (written: Values) => OwnNotes): void {
    const folder = folderOf({ ...stage, params: this.names.paramsOf(stage) }, this.uidFor(stage.id));
    this.folders.push({
      ...folder,
      metadata: { ...folder.metadata, ...asMetadata(notesFor(folder.params)) },
    });
  }

  addHelpers(helpers: Helper[] = []): void {
    for (const helper of helpers) {
      if ("definition" in helper) {
        this.add(helper, () => ({ isRepair: true }));
      } else {
        const { name, params: paramMap } = helper;
        const metadata = asMetadata({ isRepair: true });
        this.folders.push({
          className: `${LIBRARY}.feature.${name}`,
          uid: this.uidFor(name),
          paramMap,
          metadata,
        });
      }
    }
  }
}

function renamingNotes(names: ColumnNames): string[] {
  const pairs = names.mended().map((name) => `${quote(names.given(name))} is ${quote(names.of(name))}`);
  if (pairs.length === 0) return [];
  return [
    `Spark's stages take no dots or backticks in a name, so inside the pipeline ${joinWords(pairs, "and", 4)}.`,
  ];
}

export async function pipelineFolder(
  stages: readonly FittedStage[],
  { inputs, columnName = (name) => name }: WriteOptions,
): Promise<{ folder: Folder; notes: string[] }> {
  const names = new ColumnNames(stages, columnName);
  const flow = new Flow(inputs.map(fieldOf), new Pace());
  const written = new Stages(names);
  const notes = renamingNotes(names);
  const copied = columnsRead(stages).filter((name) => names.mended().includes(name));
  written.addHelpers(derived(copied.map((name) => [names.of(name), sqlName(names.given(name))])));

  for (const [index, stage] of stages.entries()) {
    try {
      const repair = repairOf(stage, {
        flow,
        names,
        earlier: stages.slice(0, index),
        later: stages.slice(index + 1),
      });
      const mended = {
        ...stage,
        params: { ...stage.params, ...repair.params },
        model: repair.model ?? stage.model,
      };
      written.addHelpers(repair.before);
      written.add(mended, (params) => notesOn(stage, params));
      written.addHelpers(repair.after);
      notes.push(...(repair.notes ?? []));
    } catch (error) {
      throw arisenIn(`The stage ${quote(stage.id)} (${stage.definition.name})`, error);
    }
    await flow.pass(stage);
  }

  const { folders } = written;
  const folder: Folder = {
    className: `${LIBRARY}.PipelineModel`,
    uid: "kindling",
    paramMap: { stageUids: folders.map(({ uid }) => uid) },
    metadata: asMetadata({ inputs: inputs.map(({ name, type, size }) => ({ name, type, size })) }),
    folders: Object.fromEntries(
      folders.map((each, index) => [stageFolderName(index, folders.length, each.uid), each]),
    ),
  };
  return { folder, notes };
}
