// Spark's model folders, in and out.
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { freeName, quote } from "../base/words.ts";
import type { DataFile } from "../formats/source.ts";
import type { FittedStage, Stage } from "../pipeline/stage.ts";
import { findStage } from "../stages/registry.ts";
import type { Classes, Schema } from "../table/schema.ts";
import type { Leaderboard } from "../tuning/leaderboard.ts";
import { codecOf } from "./codecs/registry.ts";
import { fieldOf, Flow, type Input } from "./flow.ts";
import { filesOf } from "./folder-files.ts";
import { guessColumns, settleInputs } from "./guess-inputs.ts";
import { notesIn } from "./own-notes.ts";
import { isLongSeed, savedParams } from "./param-json.ts";
import { inFolder, readStages, type SavedStage } from "./read-stages.ts";
import { filesIn, rootOf, type SavedFiles } from "./saved-files.ts";
import { SavedFolder } from "./saved-folder.ts";
import { definitionOf, isFolderOf, stageFoldersIn } from "./stage-folders.ts";
import { tunerBoard } from "./tuner-board.ts";
import { pipelineFolder, type WriteOptions } from "./write-pipeline.ts";

export interface SparkFiles {
  /** By path, with forward slashes. */
  files: Map<string, Uint8Array>;
  /** What differs in Spark. */
  notes: string[];
}

export interface SparkModel {
  stages: FittedStage[];
  inputs: Input[];
  search: Leaderboard | null;
  notes: string[];
}

/** A PipelineModel that predicts as the stages do. */
export async function writeSparkModel(
  stages: readonly FittedStage[],
  options: WriteOptions,
): Promise<SparkFiles> {
  const { folder, notes } = await pipelineFolder(stages, options);
  return { files: new Map(await filesOf(folder)), notes };
}

function openRoot(files: SavedFiles, pace: Pace): Promise<SavedFolder> {
  return SavedFolder.open(files, rootOf(files), pace);
}

async function stagesIn(folders: SavedFolder[]): Promise<SavedStage[]> {
  const stages: SavedStage[] = [];
  let helpers: SavedFolder[] = [];
  for (const folder of folders) {
    const { isRepair, id, stage = "", params: own, classes, labelMean } = notesIn(folder);
    if (isRepair) {
      helpers.push(folder);
      continue;
    }
    const noted = findStage(stage);
    const definition = noted && isFolderOf(noted, folder) ? noted : definitionOf(folder);
    const params = await inFolder(folder, async () => {
      const codec = codecOf(definition);
      const more = await codec?.readParams?.(folder);
      return savedParams(definition, folder, { ...more, ...own }, codec?.learnedParams);
    });
    const freeId = freeName(
      id ?? definition.id,
      stages.map((each) => each.id),
    );
    stages.push({ id: freeId, definition, params, folder, helpers, classes, labelMean });
    helpers = [];
  }
  if (stages.length > 0) return stages;
  throw new Problem("The pipeline has no stages.", "Save one that has.");
}

function seedNotes({ id, folder }: SavedStage): string[] {
  if (!isLongSeed("seed", folder.metadata.paramMap.seed)) return [];
  return [
    `The seed of the stage ${quote(id)} is too long for Kindling, and is left out. That changes no prediction.`,
  ];
}

/** From a folder or a zip archive: a pipeline, a single model, or the best model of a tuner. */
export async function readSparkModel(file: DataFile, pace: Pace): Promise<SparkModel> {
  const root = await openRoot(await filesIn(file, pace), pace);
  const { stages: folders, tuners } = await stageFoldersIn(root);
  const saved = await stagesIn(folders);
  const noted = notesIn(root).inputs;
  const guessed = guessColumns(saved);
  const columns = guessed.map((guess) => noted?.find(({ name }) => name === guess.name) ?? guess);
  const flow = new Flow(columns.map(fieldOf), pace);
  const stages = await readStages(saved, flow);
  const { inputs, notes } = noted ? { inputs: noted, notes: [] } : settleInputs(guessed, stages, flow);
  const ids = new Map(saved.map(({ folder, id }) => [folder.metadata.uid, id]));
  const tuner = tuners.at(-1);
  const search = tuner ? await tunerBoard(tuner, ids) : null;
  return { stages, inputs, search, notes: [...notes, ...saved.flatMap(seedNotes)] };
}

interface Trained {
  stages: readonly Stage[];
  /** Of the training rows. */
  schema: Schema;
  /** Of the last classifier. Spark was given their numbers. */
  classes?: Classes;
  labelMean?: number;
}

/**
 * The given stages, each with the model that Spark fitted for it. The folder has one stage for each, and
 * ahead of ALS it may have a StringIndexerModel that numbers the ids.
 */
export async function fittedFromSpark(
  files: Map<string, Uint8Array>,
  { stages, schema, classes, labelMean }: Trained,
  pace: Pace,
): Promise<FittedStage[]> {
  const root = await openRoot(new Map([...files].map(([path, bytes]) => [path, async () => bytes])), pace);
  const waiting = (await stageFoldersIn(root)).stages;
  const classifier = stages.findLast(({ definition }) => definition.family === "Classification");
  const regressor = stages.findLast(({ definition }) =>
    /^Re(gression|commendation)$/.test(definition.family),
  );
  const mismatch = (name: string): Problem =>
    new Problem(`The model that Spark saved does not match the pipeline at ${name}.`, "Fit it again.");

  const saved = stages.map((stage): SavedStage => {
    const hasHelper = stage.definition.name === "ALS" && waiting[0]?.className === "StringIndexerModel";
    const helpers = waiting.splice(0, Number(hasHelper));
    const folder = waiting.shift();
    if (!folder || !isFolderOf(stage.definition, folder)) throw mismatch(`the stage ${quote(stage.id)}`);
    return {
      ...stage,
      folder,
      helpers,
      ...(stage === classifier && { classes }),
      ...(stage === regressor && { labelMean }),
    };
  });
  if (waiting.length > 0) throw mismatch("its end");
  return readStages(saved, new Flow(schema, pace));
}
