import type { Arena } from "../math/kernels/arena.ts";
import type { Address } from "../math/kernels/kernels.ts";
import type { BinnedRows } from "./binning.ts";
import type { Node, RowRange, Split } from "./node.ts";

const BIN_BYTES = 32;
const SCREEN_BIN_BYTES = 16;
/** Keeps the stripes of a histogram from falling on the same cache sets. */
const STRIPE_PADDING = 64;

/**
 * The binned rows in the kernels' memory, with the only operations of tree growing that touch rows.
 * Each works on any stretch of rows, and screens of several stretches can be added without changing a tree.
 */
export class RowStore {
  /** What the trees are fitted to. Boosting overwrites it with each round's residuals. */
  readonly targets: Address;
  readonly mostBins: number;
  /** Bytes from one feature's bins to the next in a histogram. */
  readonly stride: number;
  readonly screenStride: number;
  readonly binCounts: Address;
  readonly isCategorical: Address;
  private readonly bins: Address;
  private readonly binBytes: number;
  private readonly weights: Address;
  private readonly spareRows: Address;
  private readonly goesLeft: Address;

  constructor(
    readonly arena: Arena,
    readonly data: BinnedRows,
  ) {
    this.mostBins = data.binCounts.reduce((most, count) => Math.max(most, count));
    this.stride = this.mostBins * BIN_BYTES + STRIPE_PADDING;
    this.screenStride = this.mostBins * SCREEN_BIN_BYTES + STRIPE_PADDING;
    this.binCounts = arena.copyIn(data.binCounts);
    this.isCategorical = arena.copyIn(Uint8Array.from(data.thresholds, (edges) => (edges ? 0 : 1)));
    this.bins = arena.copyIn(data.bins);
    this.binBytes = data.bins.BYTES_PER_ELEMENT;
    this.targets = arena.copyIn(data.labels);
    this.weights = data.weights ? arena.copyIn(data.weights) : 0;
    this.spareRows = arena.allocate(4 * (data.labels.length + 1));
    this.goesLeft = arena.allocate(this.mostBins);
  }

  /** Returns the node's Σy². */
  sumScreen({ rows, counts, screen }: Node): number {
    const { bins, targets, screenStride } = this;
    const width = this.data.slots.length;
    return this.arena.kernels.sumScreen(
      bins,
      width,
      rows.address,
      rows.count,
      targets,
      counts,
      screen,
      screenStride,
    );
  }

  /** `features` is the address of `featureCount` feature numbers. */
  sumHistogram({ rows, counts }: Node, features: Address, featureCount: number, histogram: Address): void {
    this.arena.kernels.sumHistogram(
      this.bins,
      this.binBytes,
      this.data.slots.length,
      rows.address,
      rows.count,
      this.targets,
      this.weights,
      counts,
      features,
      featureCount,
      histogram,
      this.stride,
    );
  }

  /** Reorders the rows in place, and returns the stretches that go left and right. */
  partition({ address, count }: RowRange, split: Split): { left: RowRange; right: RowRange } {
    const { u8, kernels } = this.arena;
    const { goesLeft } = this;
    u8.fill(0, goesLeft, goesLeft + this.data.binCounts[split.feature]);
    if (split.leftCategories) {
      for (const category of split.leftCategories) u8[goesLeft + category] = 1;
    } else {
      u8.fill(1, goesLeft, goesLeft + split.lastLeftBin + 1);
    }
    const width = this.data.slots.length;
    const leftCount = kernels.partitionRows(
      this.bins,
      this.binBytes,
      width,
      split.feature,
      address,
      count,
      goesLeft,
      this.spareRows,
    );
    return {
      left: { address, count: leftCount },
      right: { address: address + 4 * leftCount, count: count - leftCount },
    };
  }
}
