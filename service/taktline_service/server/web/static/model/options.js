// The fields that put the question and limit the search, and the `SolveOptions` that their values make.

import { ABOVE_ZERO, choice, number, property, STATION_COUNT, TICK } from "./kinds.js";
import { labelWithUnit } from "./lines.js";
import { demandUnits, periodOf, unitsOf } from "./takt.js";

/** @type {(name: keyof Takt) => (options: SolveOptions) => unknown} */
const ofTakt = (name) => (options) => options.takt?.[name];

/** @type {Field<SolveOptions>[]} */
export const OPTION_FIELDS = [
  { id: "cycle-time", label: (line) => labelWithUnit(line, "Cycle time"), kind: ABOVE_ZERO, ...property("cycleTime") },
  { id: "stations", label: "Stations, at most", kind: STATION_COUNT, placeholder: "Any", ...property("stations") },
  {
    id: "units",
    label: "Units",
    kind: number({ min: 0.000001, max: 1e9 }),
    get: ({ takt }) => (takt && unitsOf(takt)) || undefined,
  },
  {
    id: "units-per",
    label: "Per",
    kind: choice(["", "day"], ["shift", "shift"]),
    get: ({ takt }) => (takt && periodOf(takt) === "shift" ? "shift" : undefined),
  },
  { id: "working-time", label: "Work in a shift", kind: ABOVE_ZERO, get: ofTakt("workingMinutes") },
  { id: "working-unit", label: "In", kind: choice(["", "minutes"], ["hours", "hours"]), get: () => undefined },
  {
    id: "shifts",
    label: "Shifts in a day",
    kind: number({ min: 1, max: 24, whole: true }),
    placeholder: "1",
    get: ofTakt("shifts"),
  },
  {
    id: "availability",
    label: "Availability (%)",
    kind: number({ max: 100 }),
    placeholder: "100",
    get: ofTakt("availability"),
  },
  {
    id: "units-from-demand",
    label: "The units are the sum of the models' demand",
    kind: TICK,
    get: ofTakt("unitsFromDemand"),
  },
  {
    id: "goal",
    label: "Work on",
    kind: choice(
      ["", "even loads too"],
      ["OBJECTIVE_OUTPUT", "output too"],
      ["OBJECTIVE_OPERATORS", "operators too"],
      ["OBJECTIVE_STATIONS", "stations only"],
    ),
    get: ({ goal }) =>
      ["OBJECTIVE_OUTPUT", "OBJECTIVE_OPERATORS", "OBJECTIVE_STATIONS"].includes(goal) ? goal : undefined,
  },
  {
    id: "algorithm",
    label: "Algorithm",
    kind: choice(["", "hybrid"], ["ALGORITHM_PAPER_GA", "the paper's"]),
    get: ({ algorithm }) => (algorithm === "ALGORITHM_PAPER_GA" ? algorithm : undefined),
  },
  {
    id: "seed",
    label: "Seed",
    kind: number({ max: 2 ** 32 - 1, whole: true }),
    placeholder: "Drawn",
    ...property("seed"),
  },
  {
    id: "generations",
    label: "Generations",
    kind: number({ max: 2 ** 31 - 1, whole: true }),
    placeholder: "Default",
    ...property("generations"),
  },
  {
    id: "time-limit",
    label: "Time limit (s)",
    kind: number({ min: 0.000001, max: 86_400 }),
    placeholder: "30",
    ...property("timeLimitSeconds"),
  },
  { id: "sharing", label: "Models share workstation time", kind: TICK, get: ({ noSharing }) => !noSharing },
  { id: "from-plan", label: "Start from the current stations", kind: TICK, get: () => true },
  {
    id: "most-moves",
    label: "Moves, at most",
    kind: number({ max: 10_000, whole: true }),
    placeholder: "Any",
    ...property("maxMoves"),
  },
  { id: "renumber", label: "Stations may be renumbered", kind: TICK, ...property("renumberStations", false) },
];

/** @type {(values: Record<string, any>, line: Line) => Takt | undefined} */
function taktOf(values, line) {
  const unitsFromDemand = values["units-from-demand"] || undefined;
  if (!values.units && !unitsFromDemand) return undefined;
  const time = values["working-time"];
  return {
    [values["units-per"] ? "unitsPerShift" : "unitsPerDay"]: unitsFromDemand ? (demandUnits(line) ?? 0) : values.units,
    unitsFromDemand,
    workingMinutes: time && time * (values["working-unit"] ? 60 : 1),
    shifts: values.shifts,
    availability: values.availability,
  };
}

/**
 * `said` gives what has no field.
 * @type {(values: Record<string, any>, said: Settings["said"], line: Line) => SolveOptions}
 */
export function optionsOf(values, said, line) {
  const takt = taktOf(values, line);
  return {
    ...said.options,
    cycleTime: takt ? undefined : values["cycle-time"],
    takt,
    stations: values.stations,
    goal: values.goal,
    algorithm: values.algorithm,
    paperGa: values.algorithm && said.options.paperGa,
    seed: values.seed,
    generations: values.generations,
    timeLimitSeconds: values["time-limit"],
    noSharing: !values.sharing || undefined,
    maxMoves: values["most-moves"],
    renumberStations: values.renumber,
  };
}

/** @type {(options: SolveOptions) => boolean} */
export const hasCycleTime = ({ cycleTime, takt }) => Boolean(cycleTime || takt);
