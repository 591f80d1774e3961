// Proposes the open draft as a revision of a shared line.

import { hasPlan } from "../model/drafts.js";
import { baseOf, revisionAddress } from "../model/revisions.js";
import { withStored } from "../model/state.js";
import { newId } from "../store/api.js";
import { refreshLists } from "../store/lists.js";
import { go } from "../store/opening.js";
import { closePanel, perform, setData } from "../store/panel.js";
import { propose } from "../store/saving.js";
import { set, state } from "../store/store.js";
import { html, live } from "../vendor/lit.js";
import { onSubmit, targetOf, when } from "../views/parts.js";

/** @typedef {{name: string, note: string, requestId: string, refusedBase?: number}} Data */

/** @param {number} baseNumber */
function send(baseNumber) {
  if (state.panel.isBusy) return;
  perform(async ({ data: { name, note, requestId }, show }) => {
    if (!name.trim()) throw new Error("Give the line a name.");
    const { draft } = state;
    const revision = await propose(name.trim(), { note, baseNumber, requestId }).catch(async (error) => {
      // So that the panel can offer the latest revision as the base.
      await refreshLists();
      if (!error.passing) show({ refusedBase: baseNumber });
      throw error;
    });
    set(withStored(state, { address: revisionAddress(revision), draft, revision }));
    closePanel();
    // Opened anew, since further edits are based on it.
    await go(revisionAddress(revision));
  });
}

/** @type {Panel<Data>} */
export default {
  id: "propose",
  label: "Propose",
  title: "Propose a revision",
  place: "editing",
  size: "wide",
  isOffered: ({ draft }) => hasPlan(draft),
  data: ({ draft }) => ({ name: baseOf(draft)?.name ?? "", note: "", requestId: newId() }),
  view({ name, note, refusedBase }, now) {
    const latest = now.lines.find((line) => line.name === name.trim())?.latestNumber ?? 0;
    const own = baseOf(now.draft);
    const base = own?.name === name.trim() ? own.number : undefined;
    const isStale = refusedBase !== undefined && refusedBase !== latest;
    /** @type {(field: string) => (event: Event) => void} */
    const type = (field) => (event) =>
      setData({ [field]: targetOf(event).value, requestId: newId(), refusedBase: undefined });
    return html`<form id="propose-form" @submit=${onSubmit(() => send(base ?? refusedBase ?? latest))}>
      <p class="note">
        The line, the settings, the plan and the locks become a draft that your team can see. It stays in the line's
        history for good, and comes into force once it is approved.
      </p>
      <label
        >Shared line<input
          id="line-name"
          maxlength="100"
          list="line-names"
          autocomplete="off"
          autofocus
          .value=${live(name)}
          @input=${type("name")}
      /></label>
      <datalist id="line-names">${now.lines.map((line) => html`<option value=${line.name}></option>`)}</datalist>
      <label
        >Note<textarea
          id="revision-note"
          maxlength="2000"
          rows="3"
          .value=${live(note)}
          @input=${type("note")}
        ></textarea>
      </label>
      ${when(name.trim() && !latest, () => html`<p id="new-line" class="note">This starts a new line.</p>`)}
      ${when(
        latest && base === undefined,
        () =>
          html`<p id="no-base" class="notice">
            This plan was not made from a revision of that line. It will follow revision ${latest}, whatever that
            changed.
          </p>`,
      )}
      <div class="actions">
        <button id="send-proposal" class="primary">Propose</button>
        ${when(isStale, () => html`<button type="button" id="propose-anyway" @click=${() => send(latest)}>${latest ? `Propose it after revision ${latest}, undoing those changes` : "Start the line with it"}</button>`)}
      </div>
    </form>`;
  },
};
