// A U-line, on which an operator may work on a unit's way in and on its way out.

import { choice, number, property } from "../kinds.js";

/** @type {(line?: Line) => boolean} */
export const isU = (line) => line?.shape === "SHAPE_U";

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "shape",
      label: "Shape",
      kind: choice(["", "straight"], ["u", "U"]),
      readOption: "shape",
      get: (line) => (isU(line) ? "u" : undefined),
      set: (line, value) => ({ ...line, shape: value ? "SHAPE_U" : undefined }),
    },
    {
      id: "crossing",
      label: "Walk between a U's legs",
      kind: number(),
      placeholder: "0",
      readOption: "crossing",
      ...property("crossing", 0),
    },
  ],
  isHinted: isU,
  flags: {
    shape: { name: "the U shape", control: "shape", value: /u\b/ },
    crossing: { name: "the walk between the legs", control: "crossing" },
  },
};
