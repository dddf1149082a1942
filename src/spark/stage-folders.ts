// The folders of a saved model's stages, in order, out of any pipelines and tuners around them.
import { Problem } from "../base/problem.ts";
import { damagedFile } from "../formats/common/binary.ts";
import type { StageDefinition } from "../pipeline/stage.ts";
import { findStage, STAGES } from "../stages/registry.ts";
import { isTexts } from "../table/schema.ts";
import { fittedNames, isSparksOwn, lackedStage } from "./class-names.ts";
import { codecOf } from "./codecs/registry.ts";
import { stageFolderName } from "./folder-files.ts";
import type { SavedFolder } from "./saved-folder.ts";

const TUNERS = ["CrossValidator", "TrainValidationSplit"];
const OLDEST_RELEASE = 3;

export interface StageFolders {
  stages: SavedFolder[];
  tuners: SavedFolder[];
}

function unfitted({ path, className }: SavedFolder): Problem {
  return new Problem(
    `${path}metadata names a ${className} that is not fitted, so it has learned nothing.`,
    "In Spark, save what its fit() returns.",
  );
}

function requireRelease({ path, metadata: { sparkVersion = "" } }: SavedFolder): void {
  if (!(Number.parseInt(sparkVersion) < OLDEST_RELEASE)) return;
  throw new Problem(
    `${path}metadata says that Spark ${sparkVersion} saved it, but Kindling reads what Spark 3 and 4 save.`,
    "Load it in one of those, and save it again.",
  );
}

export async function stageFoldersIn(folder: SavedFolder): Promise<StageFolders> {
  requireRelease(folder);
  const name = isSparksOwn(folder) ? folder.className : "";
  if (name === "Pipeline" || TUNERS.includes(name)) throw unfitted(folder);
  if (TUNERS.some((tuner) => name === `${tuner}Model`)) {
    const { stages, tuners } = await stageFoldersIn(await folder.inside("bestModel"));
    return { stages, tuners: [...tuners, folder] };
  }
  if (name !== "PipelineModel") return { stages: [folder], tuners: [] };

  const { stageUids } = folder.params;
  if (!isTexts(stageUids)) throw damagedFile("model", `${folder.path}metadata lists no stages`);
  const parts: StageFolders[] = [];
  for (const [index, uid] of stageUids.entries())
    parts.push(await stageFoldersIn(await folder.inside(stageFolderName(index, stageUids.length, uid))));
  return { stages: parts.flatMap(({ stages }) => stages), tuners: parts.flatMap(({ tuners }) => tuners) };
}

export function isFolderOf(definition: StageDefinition, folder: SavedFolder): boolean {
  return isSparksOwn(folder) && fittedNames(definition, codecOf(definition)).includes(folder.className);
}

export function definitionOf(folder: SavedFolder): StageDefinition {
  const definition = STAGES.find((each) => isFolderOf(each, folder));
  if (definition) return definition;
  throw isSparksOwn(folder) && findStage(folder.className) ? unfitted(folder) : lackedStage(folder);
}
