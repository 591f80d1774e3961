// Saves the open draft as a scenario.

import { startFitsNames } from "../model/drafts.js";
import { scenarioOpen } from "../model/state.js";
import { newId } from "../store/api.js";
import { list } from "../store/lists.js";
import { closePanel, perform, setData } from "../store/panel.js";
import { save } from "../store/saving.js";
import { set, state } from "../store/store.js";
import { html, live } from "../vendor/lit.js";
import { onSubmit, targetOf, when } from "../views/parts.js";

/** @type {(scenarios: Scenario[], name: string) => Scenario | undefined} */
const called = (scenarios, name) => scenarios.find((each) => each.name.toLowerCase() === name.toLowerCase());

/**
 * A name that another scenario has needs a second look, unless the warning was there to be seen.
 * @type {(replaced?: Scenario, isWarned?: boolean) => void}
 */
function saveAs(replaced, isWarned = false) {
  if (state.panel.isBusy) return;
  perform(async ({ data }) => {
    const name = data.name.trim();
    if (!name) throw new Error("Give the scenario a name.");
    if (!isWarned) set({ scenarios: (await list("scenarios", Infinity)).all });
    // After a lost answer, the first try may have stored it.
    const others = state.scenarios.filter(({ id, requestId }) => id !== replaced?.id && requestId !== data.requestId);
    if (!isWarned && called(others, name)) return;
    await save(name, { replaced, requestId: data.requestId });
    closePanel();
  });
}

/** @type {Panel<{name: string, requestId: string}>} */
export default {
  id: "save",
  label: "Save",
  title: "Save as a scenario",
  place: "editing",
  isPrimary: true,
  data: (now) => ({ name: scenarioOpen(now)?.name ?? now.draft.said.line.name ?? "", requestId: newId() }),
  view({ name }, now) {
    const open = scenarioOpen(now);
    const isOwnName = open?.name === name.trim();
    const twin = isOwnName ? undefined : called(now.scenarios, name.trim());
    const replaced = twin ?? open;
    // Enter under the old name replaces the scenario, and under a new name makes another.
    return html`<form id="save-form" @submit=${onSubmit(() => saveAs(isOwnName ? open : undefined, isOwnName))}>
      <p class="note">It keeps the line, the settings, the plan and the locks on the server.</p>
      <label
        >Name<input
          id="scenario-name"
          maxlength="200"
          autocomplete="off"
          autofocus
          .value=${live(name)}
          @input=${(/** @type {Event} */ event) => setData({ name: targetOf(event).value, requestId: newId() })}
      /></label>
      ${when(twin || isOwnName, () => html`<p id="same-name" class="notice" role="status">There is a scenario “${replaced.name}” already. Replace it, or give this one another name.</p>`)}
      ${when(
        now.draft.startingPlan && !startFitsNames(now.draft),
        () =>
          html`<p id="no-start" class="notice">
            The search has renamed the stations, so the plan that it started from is not saved. The job keeps it.
          </p>`,
      )}
      <div class="actions">
        <button hidden></button>
        ${when(replaced, () => html`<button type="button" id="replace" class=${isOwnName ? "primary" : ""} @click=${() => saveAs(replaced, Boolean(twin) || isOwnName)}>Replace “${replaced.name}”</button>`)}
        <button
          type="button"
          id="save-new"
          class=${twin || isOwnName ? "" : "primary"}
          @click=${() => saveAs(undefined, Boolean(twin) || isOwnName)}
        >
          ${twin || isOwnName ? "Keep both" : "Save as new"}
        </button>
      </div>
    </form>`;
  },
};
