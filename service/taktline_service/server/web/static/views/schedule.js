// Below the bars: the report's drawing of a U, and its Gantt chart of crews, work spaces and machines.

import { modelShown } from "../chart/live.js";
import { MIX } from "../model/bars.js";
import { needsSchedule } from "../store/schedule.js";
import { html } from "../vendor/lit.js";
import { figure, when } from "./parts.js";

/** An earlier plan's drawing stands in, greyed, until the next has come. @param {State} now */
export function scheduleView(now) {
  const { draft, schedule, verdicts } = now;
  const model = modelShown(now);
  const isStale = schedule?.evaluation !== verdicts.of(draft).evaluation;
  const isOwn = schedule && (!isStale || schedule.address === draft.origin.address);
  return when(
    isOwn && needsSchedule(draft),
    () =>
      html`<details id="schedule" class=${isStale ? "stale" : ""} open>
        <summary>${schedule.shape.length ? "The U from above, and its schedule" : "The schedule by operator"}</summary>
        ${[...schedule.shape, ...(schedule.models[model === MIX ? 0 : model] ?? [])].map(figure)}
        <p class="note">
          ${schedule.note} ${when(model === MIX, () => "For another model's, choose it above the bars.")}
        </p>
      </details>`,
  );
}
