// The perceptron and the factorization machines. Kindling keeps only the weights that it trained, and Spark all.
import { ensure } from "../../formats/common/binary.ts";
import type { Values } from "../../pipeline/params.ts";
import { weightsFor, type Perceptron } from "../../stages/classification/multilayer-perceptron.ts";
import type { Start as NetworkStart } from "../../stages/classification/network-start.ts";
import { UNKNOWN_COURSE } from "../../stages/convergence.ts";
import { shownSlots } from "../../stages/factorization/machine-stage.ts";
import { firstFactors, type Machine, type Start } from "../../stages/factorization/machine.ts";
import {
  classesRead,
  meanRead,
  namesRead,
  oneRow,
  segmentsRead,
  type Codec,
  type Reading,
} from "../codec.ts";
import {
  allSlots,
  asMatrix,
  asVector,
  byRows,
  denseMatrix,
  denseVector,
  MATRIX,
  spread,
  VECTOR,
  zeros,
} from "../linalg.ts";
import { asCount, asList, asNumber } from "../values.ts";

export const perceptron: Codec<Perceptron> = {
  async read(reading) {
    const layers = asList(reading.folder.params.layers).map(asCount);
    const weights = asVector((await reading.folder.onlyRow()).weights);
    ensure(layers.length >= 2 && layers.every((size) => size <= weights.length));
    segmentsRead(reading, layers[0]);
    const classes = classesRead(reading, layers[layers.length - 1]);
    return { classes, layers, slots: allSlots(layers[0]), weights, course: UNKNOWN_COURSE };
  },
  write(model, params: Values & NetworkStart) {
    const weights = weightsFor(model, params, allSlots(model.layers[0]));
    return {
      params: { layers: model.layers },
      ...oneRow({ weights: VECTOR }, { weights: denseVector(weights) }),
    };
  },
};

function allFactors({ size, slots, factors, decay }: Machine, start: Start): Float64Array {
  const { factorSize } = start;
  const all = zeros(size * factorSize);
  if (slots.length < size) all.set(firstFactors(size, start).map((factor) => factor * decay));
  for (const [place, slot] of slots.entries())
    all.set(factors.subarray(place * factorSize, (place + 1) * factorSize), slot * factorSize);
  return all;
}

/** `more` gives what a classifier or a regressor has beside the machine. */
function machine(more: (reading: Reading) => object): Codec<Machine> {
  return {
    // Spark takes a weightCol and passes over it, where Kindling would refuse it.
    readParams: () => ({ weightCol: "" }),
    async read(reading) {
      const row = await reading.folder.onlyRow();
      const linear = asVector(row.linear);
      const factors = byRows(asMatrix(row.factors));
      const size = linear.length;
      const learned = { size, slots: allSlots(size), factors, linear, intercept: asNumber(row.intercept) };
      const model = { ...learned, decay: 1, course: UNKNOWN_COURSE, names: {}, ...more(reading) };
      return { ...model, names: namesRead(reading, size, shownSlots(model)) };
    },
    write(model, params: Values & Start) {
      const { size, slots, linear, intercept } = model;
      return oneRow(
        { intercept: "double", linear: VECTOR, factors: MATRIX },
        {
          intercept,
          linear: denseVector(spread(size, slots, linear)),
          factors: denseMatrix(size, params.factorSize, allFactors(model, params)),
        },
      );
    },
  };
}

export const fmClassifier = machine((reading) => ({ classes: classesRead(reading, 2) }));
export const fmRegressor = machine(meanRead);
