// One folder of a saved model: its metadata, its Parquet files, and the folders inside it.
import { z } from "zod";
import { gunzip } from "../base/bytes.ts";
import { decodeText } from "../base/json.ts";
import type { Pace } from "../base/pace.ts";
import { arisenIn, attempt, Problem } from "../base/problem.ts";
import { isClutter } from "../formats/archive/members.ts";
import { damagedFile, ensure, startsWith } from "../formats/common/binary.ts";
import type { SavedFiles } from "./saved-files.ts";
import type { Row } from "./values.ts";

const LARGEST_METADATA_BYTES = 2 ** 28;
/** Python writes NaN and Infinity bare, which is no JSON. */
const TEXT_OR_BARE_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?Infinity|NaN)/g;

const params = z.record(z.string(), z.unknown()).default({});
const metadataFields = z.looseObject({
  class: z.string(),
  sparkVersion: z.string().optional(),
  uid: z.string().default(""),
  paramMap: params,
  defaultParamMap: params,
});

export type Metadata = z.infer<typeof metadataFields>;

export function parseLoosely(text: string): unknown {
  const strict = text.replace(TEXT_OR_BARE_NUMBER, (all, bare?: string) => (bare ? `"${bare}"` : all));
  return attempt(() => JSON.parse(strict) as unknown).value;
}

async function metadataIn(bytes: Uint8Array): Promise<Metadata> {
  const unpacked = startsWith(bytes, "\x1f\x8b") && (await gunzip(bytes.slice(), LARGEST_METADATA_BYTES));
  const text = unpacked ? await unpacked.text() : (attempt(() => decodeText(bytes)).value ?? "");
  const { data } = metadataFields.safeParse(parseLoosely(text) ?? parseLoosely(text.split("\n")[0]));
  if (data) return data;
  throw damagedFile("file", "it is not the JSON that Spark writes");
}

function filesUnder(files: SavedFiles, folder: string): string[] {
  const isOwn = (path: string): boolean =>
    path.startsWith(folder) && !/^[_.]|\//.test(path.slice(folder.length)) && !isClutter(path);
  const paths = [...files.keys()].filter(isOwn).toSorted();
  if (paths.length > 0) return paths;
  throw new Problem(
    `${folder} is missing or empty.`,
    "Copy the whole folder again, or save the model again.",
  );
}

async function readFile<T>(
  files: SavedFiles,
  path: string,
  decode: (bytes: Uint8Array) => Promise<T>,
): Promise<T> {
  try {
    const load = files.get(path);
    ensure(load);
    return await decode(await load());
  } catch (error) {
    throw arisenIn(path, error);
  }
}

export class SavedFolder {
  private constructor(
    private readonly files: SavedFiles,
    private readonly pace: Pace,
    /** Empty, or with a slash at its end. */
    readonly path: string,
    readonly metadata: Metadata,
  ) {}

  static async open(files: SavedFiles, path: string, pace: Pace): Promise<SavedFolder> {
    await pace.checkpoint();
    const paths = filesUnder(files, `${path}metadata/`);
    // Spark may write an empty part ahead of the one with the text.
    for (const each of paths) {
      const isLast = each === paths.at(-1);
      const metadata = await readFile(files, each, async (bytes) =>
        bytes.length > 0 || isLast ? metadataIn(bytes) : undefined,
      );
      if (metadata) return new SavedFolder(files, pace, path, metadata);
    }
    throw new RangeError("The last part gives metadata or a problem");
  }

  /** Without its package. */
  get className(): string {
    return this.metadata.class.replace(/^.*\./, "");
  }

  /** As Spark wrote them, whether they were set or left at their defaults. */
  get params(): Row {
    return { ...this.metadata.defaultParamMap, ...this.metadata.paramMap };
  }

  inside(name: string): Promise<SavedFolder> {
    return SavedFolder.open(this.files, `${this.path}${name}/`, this.pace);
  }

  /** Of all the Parquet files in a folder. */
  async rows(name = "data"): Promise<Row[]> {
    const { readRecords } = await import("../formats/parquet/read-records.ts");
    const parts: Row[][] = [];
    for (const path of filesUnder(this.files, `${this.path}${name}/`)) {
      const read = (bytes: Uint8Array): Promise<Row[]> =>
        readRecords(new File([bytes as Uint8Array<ArrayBuffer>], path), this.pace);
      parts.push(await readFile(this.files, path, read));
    }
    return parts.flat();
  }

  async onlyRow(): Promise<Row> {
    const rows = await this.rows();
    ensure(rows.length === 1);
    return rows[0];
  }
}
