// Where a task may go, as the server hints: for each operator, whether it fits, at which position, and else why not.

import { postText } from "../api.js";
import { keyOf } from "./operators.js";
import { checkBody } from "./verdict.js";

const REASONS = {
  WRONG_SIDE: "it needs the other side",
  PREDECESSOR_DOWNSTREAM: "that breaks precedence",
  EARLY_START: "that breaks precedence",
  PAIR_NOT_FACING: "it must face its pair",
  PLANT_RULE: "that breaks a plant rule",
  OVER_CYCLE: "that runs over the cycle time",
  OVER_AVERAGE: "that runs over on average",
};

export async function placesFor(draft, task) {
  const { places } = await postText(`page/places?${new URLSearchParams({ task })}`, checkBody(draft));
  return new Map(places.map(({ station, side, fits, position, breaks }) => {
    const kinds = breaks.map((kind) => kind.replace("VIOLATION_KIND_", "")), isOnlyTime = kinds.every((kind) => kind.startsWith("OVER_"));
    const kind = fits ? "fits" : fits === null ? "" : isOnlyTime ? "overloads" : "barred";
    return [keyOf(station, side), { kind, index: position - 1, reason: REASONS[kinds[0]] }];
  }));
}
