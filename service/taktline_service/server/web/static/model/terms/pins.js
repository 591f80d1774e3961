// Rules on where a task may be: a pin or a range of stations, and the room for stations.

import { stationLabel } from "../lines.js";
import { placeInWords, SIDE_INPUT, stationInput, taskInput, withRule } from "../rules.js";
import { count } from "../words.js";

/** @type {Term} */
export default {
  rules: {
    pin: (pin, line) => `Task ${pin.task} is pinned to ${placeInWords(line, pin)}`,
    stationRange: ({ task, firstStation, lastStation }, line) =>
      `Task ${task} stays from station ${stationLabel(line, firstStation || 1)} to ${lastStation ? stationLabel(line, lastStation) : "the end"}`,
    maxStations: (stations) => `There is room for ${count(stations, "station")}`,
  },
  forms: [
    {
      id: "pin",
      label: "a pin",
      inputs: [taskInput("task", "Task"), stationInput("station", "Station"), SIDE_INPUT],
      apply: (line, pin) => withRule(line, { pin }, (rule) => rule.pin?.task === pin.task),
    },
    {
      id: "stationRange",
      label: "a range",
      inputs: [
        taskInput("task", "Task"),
        stationInput("firstStation", "First station"),
        stationInput("lastStation", "Last station"),
      ],
      apply: (line, stationRange) =>
        withRule(line, { stationRange }, (rule) => rule.stationRange?.task === stationRange.task),
    },
  ],
  roles: { first_station: "earliest station", last_station: "latest station" },
};
