// The overrun of heavy models, and the take rates of options, which count only with it.

import { number, property } from "../kinds.js";

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "overrun",
      label: "Overrun (%)",
      kind: number({ max: 1000 }),
      placeholder: "None",
      readOption: "overrun",
      ...property("overrun", 0),
    },
  ],
  taskFields: [
    {
      id: "take-rate",
      label: "Take rate (%)",
      kind: number({ max: 100 }),
      placeholder: "100",
      ...property("takeRate"),
    },
  ],
  isHinted: (line) => line.overrun || line.tasks.some((task) => task.takeRate !== undefined),
  flags: {
    overrun: {
      name: "an overrun",
      control: "overrun",
      value: /[\d.]*\d/,
      remedy: (text) => ({ label: `An overrun of ${text}%`, field: "overrun", text }),
    },
  },
};
