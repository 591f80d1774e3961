// Zones, and the time to walk between them.

import { property, TEXT } from "../kinds.js";
import { requiredInput } from "../rules.js";

/** @type {Term} */
export default {
  taskFields: [{ id: "zone", label: "Zone", kind: TEXT, ...property("zone", "") }],
  isHinted: (line) => line.tasks.some((task) => task.zone),
  *entries(line) {
    for (const [index, { fromZone, toZone, time = 0 }] of (line.walks ?? []).entries()) {
      yield [
        `The walk from ${fromZone} to ${toZone} takes ${time}`,
        () => ({ ...line, walks: line.walks.toSpliced(index, 1) }),
      ];
    }
  },
  forms: [
    {
      id: "walk",
      label: "a walk",
      inputs: [
        requiredInput("fromZone", "From zone", TEXT),
        requiredInput("toZone", "To zone", TEXT),
        requiredInput("time", "Time"),
      ],
      apply(line, walk) {
        const others = (line.walks ?? []).filter(
          (each) => each.fromZone !== walk.fromZone || each.toZone !== walk.toZone,
        );
        return { ...line, walks: [...others, walk] };
      },
    },
  ],
  file: { id: "walking", option: "walking", part: "walks", label: "Walking times (from, to, time)", noun: "walks" },
  flags: { walking: { name: "walking times", control: "walking", value: /FILE/ } },
};
