import { createHash, randomUUID } from "node:crypto";
import { createWriteStream, existsSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { Problem } from "../../src/base/problem.ts";
import { LARGEST_FILE_BYTES } from "../../src/formats/limits.ts";
import type { DataFile } from "../../src/formats/source.ts";
import { openFile } from "../files.ts";

const MOST_BYTES_IN_ALL = 4 * LARGEST_FILE_BYTES;

/** The files that the page has sent, in a temporary folder. They go by their hashes, so the page names no path. */
export class FileStore {
  readonly folder = mkdtempSync(join(tmpdir(), "kindling-bridge-"));
  private usedBytes = 0;

  /** The most that the next file may hold. */
  get room(): number {
    return Math.min(LARGEST_FILE_BYTES, MOST_BYTES_IN_ALL - this.usedBytes);
  }

  has(id: string): boolean {
    return existsSync(this.pathOf(id));
  }

  open(id: string, name: string): DataFile {
    return { ...openFile(this.pathOf(id)), name };
  }

  async take(id: string, pieces: AsyncIterable<Buffer>): Promise<void> {
    const draft = join(this.folder, randomUUID());
    const hash = createHash("sha256");
    const file = createWriteStream(draft);
    async function* hashed(): AsyncIterable<Buffer> {
      for await (const piece of pieces) {
        hash.update(piece);
        yield piece;
      }
    }
    try {
      await pipeline(hashed, file);
      if (hash.digest("base64") !== id)
        throw new Problem("The file has changed since it was chosen.", "Choose it again.");
      if (!this.has(id)) this.usedBytes += file.bytesWritten;
      renameSync(draft, this.pathOf(id));
    } finally {
      rmSync(draft, { force: true });
    }
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private pathOf(id: string): string {
    return join(this.folder, Buffer.from(id, "base64").toString("hex"));
  }
}
