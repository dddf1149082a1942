import { numberColumn, type NumberColumn } from "./column.ts";

/** Collects numbers, one row after another, in four bytes each for as long as they fit. */
export class NumberBuilder {
  private narrow: Int32Array | null;
  private wide: Float64Array | null = null;
  private missing: Uint8Array | null = null;
  private rowCount = 0;

  constructor(private readonly capacity: number) {
    this.narrow = new Int32Array(capacity);
  }

  append(value: number): void {
    if (this.narrow && (value | 0) === value) {
      this.narrow[this.rowCount++] = value;
      return;
    }
    if (!this.wide) {
      this.wide = new Float64Array(this.capacity);
      this.wide.set(this.narrow?.subarray(0, this.rowCount) ?? []);
      this.narrow = null;
    }
    this.wide[this.rowCount++] = value;
  }

  appendMissing(): void {
    this.missing ??= new Uint8Array(this.capacity);
    this.missing[this.rowCount++] = 1;
  }

  finish(): NumberColumn {
    const values = this.wide ?? this.narrow ?? new Int32Array();
    return numberColumn(values.subarray(0, this.rowCount), this.missing?.subarray(0, this.rowCount));
  }
}
