// The side that a task needs.

import { choice, property } from "../kinds.js";
import { SIDE_CHOICES } from "../operators.js";

/** @type {Term} */
export default {
  taskFields: [
    {
      id: "task-side",
      label: "Side",
      kind: choice(...SIDE_CHOICES),
      isOffered: (line) => Boolean(line.twoSided),
      ...property("side", "SIDE_UNSPECIFIED"),
    },
  ],
};
