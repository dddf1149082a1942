const WORDS = 624;

/** The WELL19937c generator of Panneton, L'Ecuyer and Matsumoto, seeded as Commons Math seeds it from a long. */
export class Well19937c {
  private readonly state = new Int32Array(WORDS);
  private index = 0;

  constructor(seed: bigint) {
    this.state[0] = Number(BigInt.asIntN(32, seed >> 32n));
    this.state[1] = Number(BigInt.asIntN(32, seed));
    for (let word = 2; word < WORDS; word++) {
      const earlier = this.state[word - 2];
      this.state[word] = Math.imul(1812433253, earlier ^ (earlier >> 30)) + word;
    }
  }

  private nextWord(): number {
    const { state, index } = this;
    const back1 = (index + WORDS - 1) % WORDS;
    const back2 = (index + WORDS - 2) % WORDS;
    const here = state[index];
    const tap1 = state[(index + 70) % WORDS];
    const tap2 = state[(index + 179) % WORDS];
    const tap3 = state[(index + 449) % WORDS];

    const z0 = (state[back1] & 0x80000000) ^ (state[back2] & 0x7fffffff);
    const z1 = here ^ (here << 25) ^ tap1 ^ (tap1 >>> 27);
    const z2 = (tap2 >>> 9) ^ tap3 ^ (tap3 >>> 1);
    const z3 = z1 ^ z2;
    let word = z0 ^ z1 ^ (z1 << 9) ^ z2 ^ (z2 << 21) ^ z3 ^ (z3 >>> 21);

    state[index] = z3;
    state[back1] = word;
    state[back2] &= 0x80000000;
    this.index = back1;

    word ^= (word << 7) & 0xe46e1700;
    return word ^ ((word << 15) & 0x9b868000);
  }

  nextDouble(): number {
    return ((this.nextWord() >>> 6) * 2 ** 26 + (this.nextWord() >>> 6)) / 2 ** 52;
  }
}
