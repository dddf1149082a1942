// What a dropped file is, by its content.
import { Pace } from "../../src/base/pace.ts";
import { Problem } from "../../src/base/problem.ts";
import type { Format } from "../../src/base/versions.ts";
import { MODEL_FORMAT } from "../../src/cells/model-file.ts";
import { packFolder } from "../../src/formats/archive/folder.ts";
import { isClutter, isPartName } from "../../src/formats/archive/members.ts";
import { NOTEBOOK_FORMAT } from "../../src/notebook/document.ts";
import { looksLikeHtml } from "../../src/notebook/page-markup.ts";
import { holdsSparkModel } from "../../src/spark/saved-files.ts";

const SNIFFED_BYTES = 2 ** 20;

export type FileKind = "notebook" | "model" | "data";

export async function kindOf(file: File): Promise<FileKind> {
  const opening = await file
    .slice(0, SNIFFED_BYTES)
    .text()
    .catch(() => {
      throw new Problem(
        `${file.name}: It cannot be read.`,
        "Check that it is still there, and drop it again.",
      );
    });
  if (await holdsSparkModel(file, new Pace())) return "model";
  const isOneObject = /^\s*\{/.test(opening) && !/\}\s*\n\{/.test(opening);
  const hasKey = ({ key }: Format): boolean =>
    isOneObject && new RegExp(`[{,]\\s*"${key}"\\s*:`).test(opening);
  if (hasKey(MODEL_FORMAT)) return "model";
  const isNotebook = /\.(html?|ipynb)$/i.test(file.name) || hasKey(NOTEBOOK_FORMAT) || looksLikeHtml(opening);
  return isNotebook ? "notebook" : "data";
}

/** Spark's part files, when dropped together, are one table. */
export async function withPartsJoined(files: File[]): Promise<File[]> {
  const parts = files.filter(({ name }) => isPartName(name) && !isClutter(name));
  if (parts.length === 0) return files;
  const others = files.filter((file) => !parts.includes(file) && !isClutter(file.name));
  return [...others, parts.length > 1 ? await packFolder("parts.zip", parts) : parts[0]];
}
