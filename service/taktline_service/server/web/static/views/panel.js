// The panels' buttons, and the dialog that shows the open one.

import { PANELS } from "../panels/index.js";
import { closePanel, openPanel } from "../store/panel.js";
import { html } from "../vendor/lit.js";
import { when } from "./parts.js";
import { problemsView } from "./problems.js";

/** @type {(state: State, place: Panel["place"]) => unknown} */
export const panelButtons = (state, place) =>
  PANELS.filter((panel) => panel.place === place).map(
    (panel) =>
      html`<button
        type="button"
        id=${panel.id}
        ?hidden=${!(panel.isOffered?.(state) ?? true)}
        class=${panel.isPrimary ? "primary" : place === "settings" ? "quiet" : ""}
        @click=${() => openPanel(panel)}
      >
        ${panel.label}
      </button>`,
  );

/** @param {State} state */
export function panelDialog(state) {
  const panel = PANELS.find(({ id }) => id === state.panel?.id);
  /** @param {Event} event */
  const closed = ({ type, target }) =>
    (type === "cancel" || !(/** @type {HTMLDialogElement} */ (target).open)) && closePanel();
  /** A file input's own cancel event comes by here too. @param {Event} event */
  const end = (event) => event.target === event.currentTarget && closed(event);
  return html`<dialog id="panel" class=${panel?.size ?? ""} aria-labelledby="panel-title" @cancel=${end} @close=${end}>
    ${when(
      panel,
      () =>
        html` <div class="row">
            <h2 id="panel-title">${panel.title ?? panel.label}</h2>
            <button class="quiet close" aria-label="Close" @click=${closePanel}>×</button>
          </div>
          <progress id="panel-busy" aria-label="Working" class=${state.panel.isBusy ? "" : "idle"}></progress>
          ${problemsView("panel-problems", state.panel.problems)}
          <div id="panel-body">${panel.view(state.panel.data, state)}</div>`,
    )}
  </dialog>`;
}
