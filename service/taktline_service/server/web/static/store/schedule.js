// Has the server draw the checked plan as the report does, where bars alone cannot show it.

import { hasPlan } from "../model/drafts.js";
import { askedOf } from "../model/settings.js";
import { crewSize } from "../model/terms/crews.js";
import { isU } from "../model/terms/u_line.js";
import { pause, set, state } from "./store.js";
import { sendWithWholeLine } from "./with_line.js";

/** Between two calls, so that a search's quick improvements are skipped. */
const REST_MS = 100;
/** @type {Pick<State["schedule"], "shape" | "models">} */
const NOTHING = { shape: [], models: [] };
let isDrawing = false;

/** @type {(draft: Draft) => boolean} */
export function needsSchedule(draft) {
  const { line } = askedOf(draft);
  const hasTerms = line.tasks.some(
    ({ occupies, machineTime, cureTime }) => occupies?.length || machineTime || cureTime,
  );
  return (hasTerms || isU(line) || crewSize(line) > 1) && hasPlan(draft);
}

function evaluationDue() {
  const { draft, verdicts, schedule } = state;
  const evaluation = draft && verdicts.of(draft).evaluation;
  return evaluation && evaluation !== schedule?.evaluation && needsSchedule(draft) ? evaluation : undefined;
}

/** Follows the store, with one call at a time. */
export async function drawSchedule() {
  if (isDrawing) return;
  isDrawing = true;
  for (let evaluation = evaluationDue(); evaluation; evaluation = evaluationDue()) {
    const { draft } = state;
    const drawn = await sendWithWholeLine("schedule", askedOf(draft).line, JSON.stringify(evaluation))
      .then((response) => response.json())
      .catch((error) => ({ ...NOTHING, note: `It could not be drawn: ${error.message}` }));
    set({ schedule: { ...drawn, evaluation, address: draft.origin.address } });
    await pause(REST_MS);
  }
  isDrawing = false;
}
