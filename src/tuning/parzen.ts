// The tree-structured Parzen estimator of Bergstra and others (2011), with one joint kernel for each trial.
import type { XorShiftRandom } from "../math/random.ts";
import { meanOf } from "../stats/mean-error.ts";
import { numbersOn, type Space } from "./space.ts";

const GOOD_SHARE = 0.2;
const PROPOSALS = 48;
const NARROWEST = 0.12;
/** The chance that a kernel lets a value without order be drawn anew. */
const REDRAW = 0.35;

/** A place in one of the spaces: from 0 up to 1 along each axis. */
export interface Spot {
  space: Space;
  positions: number[];
}

export interface Trial extends Spot {
  merit: number;
}

export function randomSpot(space: Space, random: XorShiftRandom): Spot {
  return { space, positions: space.axes.map(() => random.nextDouble()) };
}

/** Scott's rule, for values that fill the axis evenly. */
function bandwidth(trials: readonly Spot[], { axes }: Space): number {
  return Math.max(NARROWEST, 0.29 * Math.max(1, trials.length) ** (-1 / (axes.length + 4)));
}

function kernel(centre: Spot, { space, positions }: Spot, width: number): number {
  if (centre.space !== space) return 0;
  let product = 1;
  for (const [index, axis] of space.axes.entries()) {
    const [from, to] = [centre.positions[index], positions[index]];
    const count = axis.values.length;
    if (numbersOn(axis)) {
      // What would fall past an end is mirrored back.
      const bells = [to, -to, 2 - to].map((image) => Math.exp(-0.5 * ((image - from) / width) ** 2));
      product *= (bells[0] + bells[1] + bells[2]) / (width * Math.sqrt(2 * Math.PI));
    } else {
      product *= REDRAW + (Math.floor(from * count) === Math.floor(to * count) ? (1 - REDRAW) * count : 0);
    }
  }
  return product;
}

/** One flat kernel keeps it above zero everywhere. */
function density(trials: readonly Spot[], spot: Spot, spaceCount: number): number {
  const width = bandwidth(trials, spot.space);
  return meanOf([1 / spaceCount, ...trials.map((centre) => kernel(centre, spot, width))]);
}

function drawNear({ space, positions }: Spot, width: number, random: XorShiftRandom): Spot {
  const moved = space.axes.map((axis, index) => {
    if (!numbersOn(axis)) return random.nextDouble() < REDRAW ? random.nextDouble() : positions[index];
    const folded = Math.abs(positions[index] + width * random.nextGaussian()) % 2;
    return Math.min(folded, 2 - folded);
  });
  return { space, positions: moved };
}

/** Spots drawn around the good trials, those first that are likeliest to be good and not bad. */
export function propose(trials: readonly Trial[], spaces: readonly Space[], random: XorShiftRandom): Spot[] {
  const ranked = trials.toSorted((left, right) => right.merit - left.merit || 0);
  const good = ranked.slice(0, Math.ceil(GOOD_SHARE * ranked.length));
  const bad = ranked.slice(good.length);
  const rated = Array.from({ length: PROPOSALS }, () => {
    const centre = good.at(Math.floor(random.nextDouble() * (good.length + 1)));
    const spot = centre
      ? drawNear(centre, bandwidth(good, centre.space), random)
      : randomSpot(spaces[Math.floor(random.nextDouble() * spaces.length)], random);
    return { spot, promise: density(good, spot, spaces.length) / density(bad, spot, spaces.length) };
  });
  return rated.toSorted((left, right) => right.promise - left.promise).map(({ spot }) => spot);
}
