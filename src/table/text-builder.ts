import type { TextColumn } from "./column.ts";

/** Collects UTF-8 values, one row after another, into a text column of at most `capacity` rows. */
export class TextBuilder {
  private readonly offsets: Uint32Array;
  private bytes = new Uint8Array(1024);
  private missing: Uint8Array | null = null;
  private rowCount = 0;

  constructor(private readonly capacity: number) {
    this.offsets = new Uint32Array(capacity + 1);
  }

  append(source: Uint8Array, start: number, end: number): void {
    let used = this.offsets[this.rowCount];
    if (used + end - start > this.bytes.length) {
      const larger = new Uint8Array(Math.ceil(1.5 * (used + end - start)));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    const { bytes } = this;
    for (let position = start; position < end; position++) bytes[used++] = source[position];
    this.offsets[++this.rowCount] = used;
  }

  appendMissing(): void {
    this.missing ??= new Uint8Array(this.capacity);
    this.missing[this.rowCount] = 1;
    this.offsets[this.rowCount + 1] = this.offsets[this.rowCount];
    this.rowCount++;
  }

  finish(): TextColumn {
    return {
      kind: "text",
      offsets: this.offsets.subarray(0, this.rowCount + 1),
      bytes: this.bytes.subarray(0, this.offsets[this.rowCount]),
      missing: this.missing?.subarray(0, this.rowCount) ?? null,
      rows: null,
    };
  }
}
