// Parallel coordinates: a line for each candidate, through its params to its score. Dragging along an axis picks those in that stretch.
import { useRef, useState, type PointerEvent, type ReactNode } from "react";
import { spreadRows, without } from "../../../src/base/collections.ts";
import { formatNumber, shorten } from "../../../src/base/words.ts";
import { rankedPlaces, type Leaderboard } from "../../../src/tuning/leaderboard.ts";
import { useWidth } from "../../ui/use-width.ts";
import { pointText, scoreText, type Dimension } from "./board.ts";

const [HEIGHT, TOP, BOTTOM, SIDE] = [290, 34, 32, 64];
/** Where a line passes an axis that its learner lacks. */
const NO_VALUE = HEIGHT - 8;
const NARROWEST_GAP = 96;
const MOST_TICKS = 7;
const MOST_LINES = 1000;
/** A shorter drag is a click, which clears the axis. */
const SHORTEST_DRAG = 4;

/** By axis, the two heights between which a line must pass. */
export type Brushes = Record<string, [number, number]>;

interface Scale {
  heights: (number | undefined)[];
  ticks: { height: number; text: string }[];
}

function scaleOf({ values, numbers, isLog }: Dimension): Scale {
  const levels = numbers ?? [...new Set(values)].filter((value) => value !== undefined);
  const stretch = isLog ? Math.log : Number;
  const measure = (value: number | string): number =>
    numbers ? stretch(Number(value)) : levels.indexOf(value as never);
  const [low, high] = [levels[0], levels[levels.length - 1]].map(measure);
  const heightAt = (share: number): number => HEIGHT - BOTTOM - share * (HEIGHT - TOP - BOTTOM);
  const heightOf = (value: number | string): number =>
    heightAt(high > low ? (measure(value) - low) / (high - low) : 0.5);
  const evenly = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    (isLog ? Math.exp : Number)(low + share * (high - low)),
  );
  const marked =
    numbers && levels.length > MOST_TICKS
      ? evenly.map((value) => (numbers.every(Number.isInteger) ? Math.round(value) : value))
      : Array.from(spreadRows(levels.length, 2 * MOST_TICKS), (place) => levels[place]);
  const ticks = marked.map((value) => ({
    height: heightOf(value),
    text: typeof value === "string" ? shorten(value, 18) : String(Number(value.toPrecision(4))),
  }));
  return {
    heights: values.map((value) => (value === undefined ? undefined : heightOf(value))),
    ticks: ticks.filter((tick, index) => index === 0 || ticks[index - 1].height - tick.height > 11),
  };
}

/** The places of the candidates that pass every brush, or undefined while there is none. */
export function brushed(dimensions: Dimension[], brushes: Brushes): Set<number> | undefined {
  const tests = dimensions.flatMap((dimension) =>
    Object.hasOwn(brushes, dimension.title)
      ? [{ ...scaleOf(dimension), ends: brushes[dimension.title] }]
      : [],
  );
  if (tests.length === 0) return undefined;
  const passes = (place: number): boolean =>
    tests.every(
      ({ heights, ends }) =>
        Number(heights[place]) >= Math.min(...ends) && Number(heights[place]) <= Math.max(...ends),
    );
  return new Set([...dimensions[0].values.keys()].filter(passes));
}

interface AxisProps {
  dimension: Dimension;
  scale: Scale;
  x: number;
  ends?: [number, number];
  onBrush: (ends: [number, number] | undefined) => void;
}

function Axis({ dimension: { title, isLog }, scale, x, ends, onBrush }: AxisProps): ReactNode {
  const [start, setStart] = useState<number>();
  const heightIn = (event: PointerEvent<SVGRectElement>): number =>
    event.clientY - (event.currentTarget.ownerSVGElement?.getBoundingClientRect().top ?? 0);
  function begin(event: PointerEvent<SVGRectElement>): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    setStart(heightIn(event));
  }
  function end(event: PointerEvent<SVGRectElement>): void {
    if (start !== undefined && Math.abs(heightIn(event) - start) < SHORTEST_DRAG) onBrush(undefined);
    setStart(undefined);
  }
  return (
    <g transform={`translate(${x} 0)`}>
      <text className="name" y={14}>
        {shorten(title, 18)}
        {isLog && " (log)"}
      </text>
      <path className="axis" d={`M0 ${TOP}V${HEIGHT - BOTTOM}`} />
      {ends && (
        <rect
          className="brush"
          x={-7}
          width={14}
          rx={3}
          y={Math.min(...ends)}
          height={Math.abs(ends[0] - ends[1])}
        />
      )}
      {scale.heights.includes(undefined) && (
        <text className="tick" x={-9} y={NO_VALUE + 4}>
          none
        </text>
      )}
      {scale.ticks.map(({ height, text }) => (
        <text key={height} className="tick" x={-9} y={height + 4}>
          {text}
        </text>
      ))}
      <rect
        className="grip"
        data-axis={title}
        x={-18}
        width={36}
        y={TOP - 12}
        height={HEIGHT - TOP + 12}
        onPointerDown={begin}
        onPointerMove={(event) => start !== undefined && onBrush([start, heightIn(event)])}
        onPointerUp={end}
      />
    </g>
  );
}

interface Props {
  board: Leaderboard;
  dimensions: Dimension[];
  brushes: Brushes;
  onBrushes: (brushes: Brushes) => void;
}

export function ParallelLines({ board, dimensions, brushes, onBrushes }: Props): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const width = Math.max(useWidth(frame), 3 * SIDE + NARROWEST_GAP * (dimensions.length - 1));
  const scales = dimensions.map(scaleOf);
  const xOf = (axis: number): number => 2 * SIDE + (axis * (width - 3 * SIDE)) / (dimensions.length - 1);
  const picked = brushed(dimensions, brushes);
  const places = rankedPlaces(board).slice(0, MOST_LINES);
  function pathOf(place: number): string {
    const stops = scales.map(
      ({ heights }, axis) => `${xOf(axis)} ${formatNumber(heights[place] ?? NO_VALUE)}`,
    );
    return `M${stops.join("L")}`;
  }
  return (
    <div ref={frame} className="parallel">
      <svg width={width} height={HEIGHT} role="img" aria-label="Parallel coordinates of the candidates">
        {[...places.entries()].toReversed().map(([rank, place]) => (
          <path
            key={place}
            className={rank === 0 ? "line first" : "line"}
            d={pathOf(place)}
            opacity={picked?.has(place) === false ? 0.06 : 1 - (0.75 * rank) / places.length}
          >
            <title>{`${pointText(board.candidates[place])}: ${scoreText(board.candidates[place].mean)}`}</title>
          </path>
        ))}
        {dimensions.map((dimension, axis) => (
          <Axis
            key={dimension.title}
            dimension={dimension}
            scale={scales[axis]}
            x={xOf(axis)}
            ends={Object.hasOwn(brushes, dimension.title) ? brushes[dimension.title] : undefined}
            onBrush={(ends) =>
              onBrushes(ends ? { ...brushes, [dimension.title]: ends } : without(brushes, dimension.title))
            }
          />
        ))}
      </svg>
    </div>
  );
}
