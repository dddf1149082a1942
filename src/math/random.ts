// The generators that decide Spark's random rows. 64-bit state is kept in halves, as BigInt is slow.
import { murmur3 } from "./murmur3.ts";

const XORSHIFT_HASH_SEED = 0x3c074a61;
const seedBytes = new Uint8Array(8);
const seedView = new DataView(seedBytes.buffer);

/** What java.util.Random derives from a source of bits. */
abstract class BitSource {
  private spareGaussian: number | null = null;

  protected abstract nextBits(count: number): number;

  nextInt(): number {
    return this.nextBits(32) | 0;
  }

  /** From 0 up to, but not including, `bound`. */
  nextBelow(bound: number): number {
    if ((bound & (bound - 1)) === 0) return Math.floor((bound * this.nextBits(31)) / 2 ** 31);
    for (;;) {
      const bits = this.nextBits(31);
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }

  nextLong(): bigint {
    const high = BigInt(this.nextInt());
    return BigInt.asIntN(64, (high << 32n) + BigInt(this.nextInt()));
  }

  nextDouble(): number {
    return (this.nextBits(26) * 2 ** 27 + this.nextBits(27)) / 2 ** 53;
  }

  /** By the polar method, which makes two at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = null;
    if (spare !== null) return spare;
    for (;;) {
      const [x, y] = [2 * this.nextDouble() - 1, 2 * this.nextDouble() - 1];
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * scale;
      return x * scale;
    }
  }
}

/** Fewer steps than this are quicker to take than to leap. */
const SHORTEST_LEAP = 2 ** 8;

/** A step of the xorshift is linear in the bits. A leap holds the high and low half that each of the 64 becomes. */
type Leap = Int32Array;

function afterLeap(leap: Leap, high: number, low: number): [high: number, low: number] {
  let [newHigh, newLow] = [0, 0];
  for (let bit = 0; bit < 64; bit++) {
    const mask = -(((bit < 32 ? low : high) >>> (bit & 31)) & 1);
    newHigh ^= leap[2 * bit] & mask;
    newLow ^= leap[2 * bit + 1] & mask;
  }
  return [newHigh, newLow];
}

/** Spark's own generator. */
export class XorShiftRandom extends BitSource {
  /** Leap k takes 2^k steps. */
  private static readonly leaps: Leap[] = [];
  private high = 0;
  private low = 0;

  constructor(seed: number | bigint) {
    super();
    seedView.setBigInt64(0, BigInt(seed));
    this.low = murmur3(seedBytes, XORSHIFT_HASH_SEED);
    this.high = murmur3(seedBytes, this.low);
  }

  private static leap(power: number): Leap {
    if (XorShiftRandom.leaps[power]) return XorShiftRandom.leaps[power];
    const leap = new Int32Array(128);
    const probe = new XorShiftRandom(0);
    for (let bit = 0; bit < 64; bit++) {
      [probe.high, probe.low] = bit < 32 ? [0, 1 << bit] : [1 << (bit - 32), 0];
      probe.skip(2 ** (power - 1));
      probe.skip(2 ** (power - 1));
      leap.set([probe.high, probe.low], 2 * bit);
    }
    XorShiftRandom.leaps[power] = leap;
    return leap;
  }

  /** Passes over draws of up to 32 bits each, in a time that follows the logarithm of their number. */
  skip(steps: number): void {
    let left = steps;
    for (; left % SHORTEST_LEAP > 0; left--) this.nextBits(32);
    for (let power = 0; left > 0; power++, left = Math.floor(left / 2)) {
      if (left % 2 === 1) [this.high, this.low] = afterLeap(XorShiftRandom.leap(power), this.high, this.low);
    }
  }

  protected nextBits(count: number): number {
    let high = this.high ^ ((this.high << 21) | (this.low >>> 11));
    let low = this.low ^ (this.low << 21);
    low ^= high >>> 3;
    high ^= (high << 4) | (low >>> 28);
    low ^= low << 4;
    this.high = high;
    this.low = low;
    return count === 32 ? low : low & ((1 << count) - 1);
  }
}

const HALF = 2 ** 24;
const MULTIPLIER = 0x5deece66dn;
const MULTIPLIER_HIGH = 0x5de;
const MULTIPLIER_LOW = 0xece66d;

/** java.util.Random: a 48-bit congruential generator. */
export class JavaRandom extends BitSource {
  private high = 0;
  private low = 0;

  constructor(seed: number | bigint) {
    super();
    const state = Number(BigInt.asUintN(48, BigInt(seed) ^ MULTIPLIER));
    this.high = Math.floor(state / HALF);
    this.low = state % HALF;
  }

  protected nextBits(count: number): number {
    const low = this.low * MULTIPLIER_LOW + 11;
    const high = this.high * MULTIPLIER_LOW + this.low * MULTIPLIER_HIGH + Math.floor(low / HALF);
    this.high = high & (HALF - 1);
    this.low = low & (HALF - 1);
    return ((this.high << 8) | (this.low >>> 16)) >>> (32 - count);
  }
}
