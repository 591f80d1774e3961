// Above and below the chart: the model shown, the hint, finding a task, the bars' height, and the legend.

import { modelShown, ZOOMS } from "../chart/live.js";
import { EXTRA_NAMES, MIX, MODEL_COLOURS, modelClass } from "../model/bars.js";
import { hasPlan, movesOf } from "../model/drafts.js";
import { factsOf, tasksMatching, withUnit } from "../model/lines.js";
import { askedOf } from "../model/settings.js";
import { hintOf, planShown } from "../model/status.js";
import { choose, setView } from "../store/editing.js";
import { html, live } from "../vendor/lit.js";
import { targetOf, when } from "./parts.js";

/** @type {(line: Line, view: View) => unknown} */
function searchView(line, { search, chosen }) {
  const found = tasksMatching(line, search);
  const at = found.indexOf(chosen);
  /** @param {Event} event */
  const type = (event) => {
    setView({ search: targetOf(event).value });
    choose(tasksMatching(line, targetOf(event).value)[0] ?? null, { centre: true });
  };
  /** @param {KeyboardEvent} event */
  const next = ({ key, shiftKey }) =>
    key === "Enter" &&
    found.length &&
    choose(found.at((at + (shiftKey ? -1 : 1)) % found.length), { centre: true, focus: found.length === 1 });
  return html`<span id="matches" class="note" role="status" ?hidden=${!search.trim()}
      >${at >= 0 ? `${at + 1} of ${found.length}` : `${found.length} found`}</span
    >
    <input
      id="search"
      type="search"
      placeholder="Find a task"
      aria-label="Find a task"
      autocomplete="off"
      .value=${live(search)}
      @input=${type}
      @keydown=${next}
    />`;
}

/** @param {State} state */
export function toolbarView(state) {
  const { draft, view } = state;
  const { line } = askedOf(draft);
  const { models } = factsOf(line);
  /** @type {(id: string, step: number, label: string, sign: string) => unknown} */
  const zoom = (id, step, label, sign) =>
    html`<button
      id=${id}
      aria-label=${label}
      title=${label}
      ?disabled=${!ZOOMS[view.zoom + step]}
      @click=${() => setView({ zoom: view.zoom + step })}
    >
      ${sign}
    </button>`;
  return html`<div id="toolbar">
    <div id="models" class="switch" role="group" aria-label="Model" ?hidden=${models.length < 2}>
      ${when(models.length > 1, () =>
        ["", ...models].map(
          (name, index) =>
            html`<button
              title=${name || "Mix"}
              aria-pressed=${index - 1 === modelShown(state)}
              @click=${() => setView({ model: name })}
            >
              ${name || "Mix"}
            </button>`,
        ),
      )}
    </div>
    <p id="hint" role="status" class=${hintOf(state) && state.hint.isMoving ? "moving" : ""}>${hintOf(state)}</p>
    ${searchView(line, view)}
    <div class="switch" ?hidden=${!hasPlan(draft)}>
      ${zoom("shorter", -1, "Shorter bars", "−")}${zoom("taller", 1, "Taller bars", "+")}
    </div>
  </div>`;
}

/** @param {State} state */
export function legendView(state) {
  const { line } = askedOf(state.draft);
  const { plan } = planShown(state);
  const { models } = factsOf(line);
  const model = modelShown(state);
  const kinds = new Set(line.tasks.map(({ id }) => modelClass(line, id)));
  const loads = (plan?.stations ?? []).flatMap(({ sides }) =>
    sides.flatMap((side) => (model === MIX ? side.loads : (side.loads[model] ?? []))),
  );
  const entries = [
    plan && ["takt", `Takt ${withUnit(line, plan.cycleTime)}`],
    line.overrun && ["limit", `Overrun ${line.overrun}%`],
    models.length > 1 && ["every-model", "Every model"],
    ...models.map(
      (name, index) =>
        models.length > 1 &&
        models.length <= MODEL_COLOURS &&
        (model === MIX || kinds.has(`model-${index}`)) && [`model-${index}`, name],
    ),
    kinds.has("some-models") && ["some-models", "Some models"],
    ...Object.entries(EXTRA_NAMES).filter(([kind]) => loads.some((load) => load[/** @type {"wait"} */ (kind)] > 1e-6)),
    movesOf(state.draft).size && ["moved", "Moved"],
    ...(state.view.chosen === null
      ? []
      : [
          ["before", "Predecessor"],
          ["after", "Successor"],
        ]),
  ];
  return html`<ul id="legend">
      ${entries.filter(Boolean).map(([kind, text]) => html`<li><span class="swatch ${kind}"></span><bdi>${text}</bdi></li>`)}
    </ul>
    <p id="about-mix" class="note" ?hidden=${model !== MIX}>
      The mix weighs each time by the demand. The thin bars show when each model ends.
    </p>`;
}
