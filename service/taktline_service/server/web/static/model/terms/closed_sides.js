// Places where nobody can work.

import { placeInWords, SIDE_INPUT, stationInput, withRule } from "../rules.js";

/** @type {Term} */
export default {
  rules: { closedSide: (closed, line) => `Nobody works at ${placeInWords(line, closed)}` },
  forms: [
    {
      id: "closedSide",
      label: "a closed side",
      inputs: [{ ...stationInput("station", "Station"), required: true }, SIDE_INPUT],
      apply: (line, closedSide) => withRule(line, { closedSide }),
    },
  ],
};
