// Which candidates a search scores, and in what order. No choice here depends on the number of workers.
import { groupBy, sum } from "../base/collections.ts";
import { XorShiftRandom } from "../math/random.ts";
import type { Contest } from "./contest.ts";
import { foldCount } from "./folds.ts";
import { candidateCount } from "./grid.ts";
import { meritOf } from "./leaderboard.ts";
import { propose, randomSpot, type Spot, type Trial } from "./parzen.ts";
import { paramsOfRun } from "./plan.ts";
import type { Search, StrategyName } from "./search-definition.ts";
import {
  allPoints,
  gridOf,
  isSamePoint,
  pointAt,
  pointIn,
  valueOn,
  type Point,
  type Space,
} from "./space.ts";

export const DEFAULT_DRAWS = 30;
const DEFAULT_HALVING_DRAWS = 100;
/** Where a budget of seconds or a score is all that ends the draws. */
const MOST_DRAWS = 1000;
/** Runs that go through all folds together, so that candidates finish while the search goes on. */
const RUNS_PER_BATCH = 16;
/** The same, where the next batch depends on this one's scores or time. */
const RUNS_PER_STEP = 4;
const BAYESIAN_STEP = 2;
const RANDOM_STARTS = 10;
const TRIES_PER_DRAW = 200;

const GLANCE_SHARE = 0.2;
const KEPT_AFTER_GLANCE = 0.15;
const FINALIST_SHARE = 0.04;
const FEWEST_FINALISTS = 3;

/** What a strategy has to go by before any score is in. */
export type Outline = Pick<Search, "spaces" | "budget" | "strategy" | "strategySeed">;

interface Strategy {
  title: string;
  help: string;
  takesRanges: boolean;
  /** How many candidates it expects to try. */
  count(outline: Outline): number;
  run(contest: Contest): Promise<void>;
}

function hasRanges({ spaces }: Outline): boolean {
  return spaces.some(({ axes }) => axes.some(({ scale }) => scale));
}

function gridSize({ spaces }: Outline): number {
  return sum(spaces.map((space) => candidateCount(gridOf(space))));
}

function drawCount(outline: Outline, usual: number): number {
  const { maxCandidates, maxSeconds, stopAt } = outline.budget;
  const wanted = maxCandidates ?? (maxSeconds === undefined && stopAt === undefined ? usual : MOST_DRAWS);
  return Math.min(wanted, hasRanges(outline) ? Infinity : gridSize(outline));
}

/** Hands out spots whose points are new. */
class Drawer {
  readonly random: XorShiftRandom;
  private readonly seen = new Set<string>();

  constructor(private readonly outline: Outline) {
    this.random = new XorShiftRandom(outline.strategySeed);
  }

  claim({ space, positions }: Spot): boolean {
    const key = JSON.stringify(pointAt(space, positions));
    return this.seen.size < this.seen.add(key).size;
  }

  /** The learners take turns. Undefined once none seems to have a new point left. */
  next(): Spot | undefined {
    const { spaces } = this.outline;
    for (let tries = 0; tries < TRIES_PER_DRAW + 20 * this.seen.size; tries++) {
      const spot = randomSpot(
        spaces[(this.seen.size + Math.floor(tries / TRIES_PER_DRAW)) % spaces.length],
        this.random,
      );
      if (this.claim(spot)) return spot;
    }
    return undefined;
  }
}

export function drawPoints(outline: Outline, count: number): Point[] {
  const drawer = new Drawer(outline);
  const points: Point[] = [];
  while (points.length < count) {
    const spot = drawer.next();
    if (!spot) break;
    points.push(pointAt(spot.space, spot.positions));
  }
  return points;
}

/** Under a budget the learners take turns, so that each gets its share of it. */
export function gridPoints({ spaces, budget }: Outline): Point[] {
  const lists = spaces.map(allPoints);
  if (Object.values(budget).every((limit) => limit === undefined)) return lists.flat();
  const turns = lists.flatMap((points) => points.map((point, turn) => ({ point, turn })));
  const ordered = turns.toSorted((left, right) => left.turn - right.turn);
  return ordered.slice(0, budget.maxCandidates).map(({ point }) => point);
}

function batchesOf<T>(items: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, batch) =>
    items.slice(batch * size, (batch + 1) * size),
  );
}

async function scoreAll(contest: Contest, points: Point[]): Promise<void> {
  const { maxSeconds, stopAt } = contest.search.budget;
  if (maxSeconds !== undefined || stopAt !== undefined) {
    for (const batch of batchesOf(points, RUNS_PER_STEP)) {
      if (!contest.isOver) await contest.score(batch.map((point) => contest.enter(point)));
    }
    return;
  }
  const places = points.map((point) => contest.enter(point));
  const runs = groupBy(places, (place) => contest.stages[place].map(paramsOfRun));
  for (const batch of batchesOf(runs, RUNS_PER_BATCH)) await contest.score(batch.flat());
}

/** From the middle of each axis, it moves along one at a time, until a whole round brings no gain. */
async function climb(contest: Contest, space: Space, most: number): Promise<void> {
  const { candidates } = contest.board;
  function placeOf(point: Point): number {
    const known = candidates.findIndex((standing) => isSamePoint(standing, point));
    return known >= 0 || candidates.length >= most ? known : contest.enter(point);
  }
  let best = placeOf(
    pointIn(space, Object.fromEntries(space.axes.map((axis) => [axis.key, valueOn(axis, 0.5)]))),
  );
  if (best < 0) return;
  await contest.score([best]);
  for (let start = -1; start !== best;) {
    start = best;
    for (const { key, values } of space.axes) {
      if (contest.isOver) return;
      const { params } = candidates[best];
      const line = values.map((value) => placeOf(pointIn(space, { ...params, [key]: value })));
      const places = [...new Set(line)].filter((place) => place >= 0);
      await contest.score(places);
      best = places.reduce(
        (leader, place) => (contest.merit(place) > contest.merit(leader) ? place : leader),
        best,
      );
    }
  }
}

function halvingCount(outline: Outline): number {
  const most = outline.budget.maxCandidates ?? Infinity;
  if (!hasRanges(outline)) return Math.min(most, gridSize(outline));
  return Number.isFinite(most) ? most : DEFAULT_HALVING_DRAWS;
}

/** How many go on to one whole fold, and how many to all. */
function halvingCuts(count: number): { kept: number; finalists: number } {
  const finalists = Math.min(count, Math.max(FEWEST_FINALISTS, Math.round(FINALIST_SHARE * count)));
  return { kept: Math.min(count, Math.max(2 * finalists, Math.round(KEPT_AFTER_GLANCE * count))), finalists };
}

async function halve(contest: Contest): Promise<void> {
  const { search, board } = contest;
  const count = halvingCount(search);
  const points =
    hasRanges(search) || count < gridSize(search) ? drawPoints(search, count) : gridPoints(search);
  const { kept, finalists } = halvingCuts(points.length);
  const isOutOfTime = (): boolean => contest.seconds >= (search.budget.maxSeconds ?? Infinity);
  function bestFirst(places: number[], scoreOf: (place: number) => number | null | undefined): number[] {
    const merit = (place: number): number => meritOf(scoreOf(place) ?? null, board.metric);
    return places.toSorted((left, right) => merit(right) - merit(left) || 0);
  }

  let places = points.map((point) => contest.enter(point));
  if (places.length > kept) {
    for (const batch of batchesOf(places, 2 * RUNS_PER_BATCH)) {
      if (!isOutOfTime()) await contest.glance(batch, GLANCE_SHARE);
    }
    places = bestFirst(places, (place) => board.candidates[place].glance).slice(0, kept);
  }
  if (!isOutOfTime()) await contest.score(places, 1);
  const last = bestFirst(places, (place) => board.candidates[place].folds[0]).slice(0, finalists);
  for (const batch of batchesOf(last, RUNS_PER_STEP)) {
    if (!contest.isOver) await contest.score(batch);
  }
}

async function searchByParzen(contest: Contest): Promise<void> {
  const { search } = contest;
  const count = drawCount(search, DEFAULT_DRAWS);
  const starts = Math.max(search.spaces.length, Math.min(RANDOM_STARTS, Math.ceil(count / 3)));
  const drawer = new Drawer(search);
  const trials: Trial[] = [];
  function nextSpot(): Spot | undefined {
    const proposals = trials.length < starts ? [] : propose(trials, search.spaces, drawer.random);
    return proposals.find((spot) => drawer.claim(spot)) ?? drawer.next();
  }
  while (trials.length < count && !contest.isOver) {
    const size = Math.min(BAYESIAN_STEP, count - trials.length);
    const spots = Array.from({ length: size }, nextSpot).filter((spot) => spot !== undefined);
    if (spots.length === 0) return;
    const places = spots.map(({ space, positions }) => contest.enter(pointAt(space, positions)));
    await contest.score(places);
    trials.push(...spots.map((spot, index) => ({ ...spot, merit: contest.merit(places[index]) })));
  }
}

export const STRATEGIES: Record<StrategyName, Strategy> = {
  grid: {
    title: "Grid",
    help: "Tries every combination, as Spark does.",
    takesRanges: false,
    count: (outline) => Math.min(outline.budget.maxCandidates ?? Infinity, gridSize(outline)),
    run: (contest) => scoreAll(contest, gridPoints(contest.search)),
  },
  random: {
    title: "Random",
    help: "Draws candidates at random.",
    takesRanges: true,
    count: (outline) => drawCount(outline, DEFAULT_DRAWS),
    run: (contest) => scoreAll(contest, drawPoints(contest.search, drawCount(contest.search, DEFAULT_DRAWS))),
  },
  stepwise: {
    title: "One param at a time",
    help: "Finds the best value of one param, holds it, and goes on to the next.",
    takesRanges: false,
    count(outline) {
      const steps = outline.spaces.flatMap(({ axes }) => axes.map(({ values }) => values.length - 1));
      return Math.min(STRATEGIES.grid.count(outline), outline.spaces.length + 2 * sum(steps));
    },
    async run(contest) {
      const { spaces, budget } = contest.search;
      for (const [index, space] of spaces.entries()) {
        const most = Math.ceil(((budget.maxCandidates ?? Infinity) * (index + 1)) / spaces.length);
        if (!contest.isOver) await climb(contest, space, most);
      }
    },
  },
  halving: {
    title: "Successive halving",
    help: "Tries all on a part of the rows, the better ones on one fold, and the best on every fold.",
    takesRanges: true,
    count: halvingCount,
    run: halve,
  },
  bayesian: {
    title: "Bayesian (TPE)",
    help: "Draws each candidate near those that have done well.",
    takesRanges: true,
    count: (outline) => drawCount(outline, DEFAULT_DRAWS),
    run: searchByParzen,
  },
};

/** In candidates that go through every fold. */
export function expectedWork(search: Search): number {
  const count = STRATEGIES[search.strategy].count(search);
  if (search.strategy !== "halving") return count;
  const { kept, finalists } = halvingCuts(count);
  const glances = count > kept ? GLANCE_SHARE * count : 0;
  return finalists + (glances + kept - finalists) / foldCount(search.validation);
}
