import { Stopped } from "./problem.ts";

const SLICE_MS = 40;

/** Rows that a loop may take between two checkpoints. */
export const CHUNK_ROWS = 65_536;

/**
 * Lets long work share the thread that owns the tables, which must also hear Stop and serve the grid.
 * Nothing may rely on shared memory, so the only way to hear a message is to return to the event loop.
 */
export class Pace {
  private sliceStart = performance.now();

  constructor(readonly signal: AbortSignal = new AbortController().signal) {}

  async checkpoint(): Promise<void> {
    if (performance.now() - this.sliceStart > SLICE_MS) {
      await nextTask();
      this.sliceStart = performance.now();
    }
    if (this.signal.aborted) throw new Stopped();
  }

  /** Calls `visit` on consecutive ranges that cover `[0, count)`, with a checkpoint before each. */
  async inChunks(
    count: number,
    visit: (start: number, end: number) => void,
    size = CHUNK_ROWS,
  ): Promise<void> {
    for (let start = 0; start < count; start += size) {
      await this.checkpoint();
      visit(start, Math.min(count, start + size));
    }
  }
}

/** A message, since browsers hold back repeated timers by 4 ms. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener("message", () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(null);
  });
}
