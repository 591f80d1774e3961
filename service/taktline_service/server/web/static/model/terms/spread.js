// Uncertain times, and the service level that keeps a margin for them.

import { number, property } from "../kinds.js";

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "service-level",
      label: "Service level (%)",
      kind: number({ min: 50, max: 100 }),
      placeholder: "None",
      readOption: "service_level",
      ...property("serviceLevel"),
    },
  ],
  taskFields: [{ id: "std-dev", label: "Std. deviation", kind: number(), ...property("stdDev", 0) }],
  isHinted: (line) => line.serviceLevel || line.tasks.some((task) => task.stdDev),
  roles: { std_dev: "standard deviation" },
  flags: { "service-level": { name: "a service level", control: "service-level" } },
};
