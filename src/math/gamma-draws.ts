// Breeze's draws from a gamma distribution, on Commons Math's Mersenne twister. They decide where a topic model starts.

const WORDS = 624;
const SHIFT = 397;

function seededState(seed: bigint): Int32Array {
  const key = [Number(BigInt.asIntN(32, seed >> 32n)), Number(BigInt.asIntN(32, seed))];
  const state = new Int32Array(WORDS);
  const stirred = (at: number, factor: number): number =>
    Math.imul(state[at - 1] ^ (state[at - 1] >>> 30), factor);
  state[0] = 19_650_218;
  for (let at = 1; at < WORDS; at++) state[at] = stirred(at, 1_812_433_253) + at;
  for (let step = 0, at = 1; step < 2 * WORDS - 1; step++) {
    if (step < WORDS) state[at] = (state[at] ^ stirred(at, 1_664_525)) + key[step % 2] + (step % 2);
    else state[at] = (state[at] ^ stirred(at, 1_566_083_941)) - at;
    if (++at < WORDS) continue;
    state[0] = state[WORDS - 1];
    at = 1;
  }
  state[0] = 1 << 31;
  return state;
}

function uniformDraws(seed: bigint): () => number {
  const state = seededState(seed);
  let at = 0;
  function nextWord(): number {
    const joined = (state[at] & (1 << 31)) | (state[(at + 1) % WORDS] & ~(1 << 31));
    state[at] = state[(at + SHIFT) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    let word = state[at];
    at = (at + 1) % WORDS;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  }
  return () => ((nextWord() >>> 6) * 2 ** 26 + (nextWord() >>> 6)) / 2 ** 52;
}

/** By Box and Muller's method, which makes two at a time. */
function normalDraws(uniform: () => number): () => number {
  let spare: number | null = null;
  return () => {
    const waiting = spare;
    spare = null;
    if (waiting !== null) return waiting;
    const angle = 2 * Math.PI * uniform();
    const radius = Math.sqrt(-2 * Math.log(uniform()));
    spare = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  };
}

/** With a mean of 1, by Marsaglia and Tsang's method. `shape` must be above 1. */
export function gammaDraws(shape: number, seed: bigint): () => number {
  const uniform = uniformDraws(seed);
  const normal = normalDraws(uniform);
  const base = shape - 1 / 3;
  const spread = 1 / Math.sqrt(9 * base);
  return () => {
    for (;;) {
      const deviate = normal();
      const cube = (1 + spread * deviate) ** 3;
      if (cube <= 0) continue;
      const bound = (deviate * deviate) / 2 + base * (1 - cube + Math.log(cube));
      if (Math.log(uniform()) < bound) return (base * cube) / shape;
    }
  };
}
