// Puts a question about the open plan, and shows each answer so far as the panel's `found`.

import { assignmentOf } from "../model/operators.js";
import { judgedBy } from "../model/requests.js";
import { askedOf } from "../model/settings.js";
import { stream } from "../store/api.js";
import { evaluationOf } from "../store/checking.js";
import { state } from "../store/store.js";

/** @type {(path: string) => Work} */
export const askOfPlan =
  (path) =>
  async ({ show, signal }) => {
    const { draft } = state;
    const { timeLimitSeconds, seed } = askedOf(draft).options;
    const { line, cycleTime, takt, noSharing } = judgedBy(draft, (await evaluationOf(draft)).plan.cycleTime);
    const assignment = assignmentOf(askedOf(draft).line, draft.operators, undefined, draft.staff);
    const request = { line, cycleTime, takt, noSharing, timeLimitSeconds, seed, assignment };
    for await (const { soFar, result } of stream(path, request, signal))
      if (result ?? soFar) show({ found: result ?? soFar });
  };
