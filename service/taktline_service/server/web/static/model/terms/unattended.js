// Time that passes after a task with nobody at work: a machine runs on, or a bond cures.

import { number, property } from "../kinds.js";
import { withUnit } from "../lines.js";

/** @type {Term} */
export default {
  taskFields: [
    { id: "machine-time", label: "Machine time", kind: number(), ...property("machineTime", 0) },
    { id: "cure-time", label: "Cure time", kind: number(), ...property("cureTime", 0) },
  ],
  notes: ({ machineTime, cureTime }, line) => [
    machineTime && `runs on for ${withUnit(line, machineTime)}`,
    cureTime && `cures for ${withUnit(line, cureTime)}`,
  ],
  roles: { machine_time: "machine time", cure_time: "cure time" },
};
