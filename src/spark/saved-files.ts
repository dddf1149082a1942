// The files of a saved model, from a folder or a zip archive. Each is read only when it is needed.
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { joinWords, quote } from "../base/words.ts";
import { isClutter } from "../formats/archive/members.ts";
import { zipMembers } from "../formats/archive/zip.ts";
import { startsWith } from "../formats/common/binary.ts";
import { firstBytes, loadFile, readSlice, type DataFile } from "../formats/source.ts";
import { LARGEST_FILE_BYTES } from "../formats/limits.ts";

/** By path, with forward slashes. */
export type SavedFiles = Map<string, () => Promise<Uint8Array>>;

const METADATA = /(^|\/)metadata\/[^/]+$/;
const MODEL_PART = /(^|\/)(metadata|data|treesMetadata|userFactors|itemFactors)\/part-[^/]+$/;
const SPARK_METADATA = /(^|\/)metadata\/part-[^/]+$/;

export async function isFolderOrZip(file: DataFile): Promise<boolean> {
  return file.members !== undefined || startsWith(await readSlice(file, 0, 2), "PK");
}

export async function filesIn(file: DataFile, pace: Pace): Promise<SavedFiles> {
  if (file.members) return new Map(file.members.map((member) => [member.name, () => loadFile(member)]));
  const files: SavedFiles = new Map();
  for (const { name, size, open } of await zipMembers(file, { pace, isSampled: false })) {
    files.set(name.replace(/^(\.?\/)+/, ""), async () => {
      if (size > LARGEST_FILE_BYTES) throw new Problem("It is larger than 2 GB.", "Use a smaller model.");
      // Asking for more than there is reads on to the checksum.
      return firstBytes(await open(), size + 1);
    });
  }
  return files;
}

/** By the names in a zip archive alone. */
export async function holdsSparkModel(file: DataFile, pace: Pace): Promise<boolean> {
  if (!(await isFolderOrZip(file))) return false;
  const files = await filesIn(file, pace).catch((): SavedFiles => new Map());
  return [...files.keys()].some((path) => SPARK_METADATA.test(path));
}

/** The outermost folder that has metadata, as "" or with a slash at its end. */
export function rootOf(files: SavedFiles): string {
  const folders = [...files.keys()]
    .filter((path) => METADATA.test(path) && !isClutter(path))
    .map((path) => path.replace(METADATA, "$1"));
  const roots = [...new Set(folders)].filter(
    (folder, _, all) => !all.some((other) => other !== folder && folder.startsWith(other)),
  );
  if (
    roots.length === 0 ||
    roots.some((root) => /(^|\/)(stages\/\d+_[^/]*|estimator|evaluator)\/$/.test(root))
  )
    throw new Problem(
      "It is no model that Spark saved, or only a part of one: it has no metadata/part-00000 of its own.",
      "Give the whole folder that model.save(PATH) wrote, or a zip of it.",
    );
  if (roots.length === 1) return roots[0];
  throw new Problem(
    `It holds ${roots.length} saved models: ${joinWords(roots.map(quote), "and", 4)}.`,
    "Give one of those folders alone.",
  );
}

/** The model that LDA's em optimiser saves has more: the words of every training row. */
export function hasOnlyModelFiles(files: SavedFiles): boolean {
  const root = rootOf(files);
  return [...files.keys()].every(
    (path) => isClutter(path) || (path.startsWith(root) && MODEL_PART.test(path)),
  );
}
