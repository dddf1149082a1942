import type { Schema } from "../../../table/schema.ts";
import type { Span } from "../tree.ts";
import { murmur3 } from "../../../math/murmur3.ts";
import { XorShiftRandom } from "../../../math/random.ts";
import { asWhole } from "../plan/bits.ts";
import { byRow } from "../plan/by-row.ts";
import type { Plan, Scope } from "../plan/plan.ts";
import { DOUBLE } from "../types.ts";
import type { Call, Functions, SqlFunction } from "./define.ts";
import { requireConstant } from "./parameters.ts";

/** The same on each run, yet not the same for two calls in one expression, or for two columns derived in turn. */
export function ownSeed(schema: Schema, [start]: Span): number {
  return murmur3(new TextEncoder().encode(schema.map(({ name }) => name).join()), start);
}

function drawn(help: string, draw: (random: XorShiftRandom) => number): SqlFunction {
  function plan(call: Call): Plan {
    const seed = call.args.length > 0 ? Number(requireConstant(call.args[0], call.name)) : undefined;
    function next(this: Scope): number {
      let random = this.streams.get(call);
      if (!random) {
        random = new XorShiftRandom(seed ?? ownSeed(this.table.schema, call.span));
        this.streams.set(call, random);
      }
      return draw(random);
    }
    return byRow(DOUBLE, call.span, [], next, { isVolatile: true });
  }
  return { help, takes: { "seed?": asWhole }, plan };
}

export const RANDOM: Functions = {
  rand: { ...drawn("A random number from 0 up to 1.", (random) => random.nextDouble()), aliases: ["random"] },
  randn: drawn("A random number from the standard normal.", (random) => random.nextGaussian()),
};
