// The whole page as a function of the state, and the little that a template cannot say: dialogs, focus and scrolling.

import { isSearching } from "../model/state.js";
import { draftLabel, draftName, refusalAt } from "../model/status.js";
import { isUsable } from "../store/reading.js";
import { refuse } from "../store/store.js";
import { signOut } from "../store/unsaved.js";
import { html, render } from "../vendor/lit.js";
import { listCards, notices } from "./lists.js";
import { panelDialog } from "./panel.js";
import { when } from "./parts.js";
import { problemsView } from "./problems.js";
import { lineCard, readingCard, WELCOME } from "./reading.js";
import { settingsCard } from "./settings.js";
import { workbenchCard } from "./workbench.js";

/** @type {State} */
let drawn;

/** @type {(id: string) => any} */
const byId = (id) => document.getElementById(id);

/** @param {State} state */
function signInDialog({ signIn }) {
  /** @param {SubmitEvent} event */
  const submit = (event) => {
    event.preventDefault();
    signIn.done(byId("token").value.trim());
  };
  return html`<dialog id="sign-in" aria-labelledby="sign-in-title" @cancel=${() => signIn?.done(null)}>
    ${when(
      signIn,
      () =>
        html`<form @submit=${submit}>
          <h2 id="sign-in-title">This server needs a token</h2>
          <p class="note">Whoever runs the server can give you one. It is kept until you close this tab.</p>
          <label>Token<input id="token" type="password" autocomplete="off" pattern="\\s*[!-~]+\\s*" required /></label>
          ${problemsView("token-problem", signIn.wasRefused ? [{ text: "The server does not know that token." }] : [])}
          <button class="primary">Sign in</button>
        </form>`,
    )}
  </dialog>`;
}

/** @param {State} state */
function stageView(state) {
  if (state.draft) return workbenchCard(state);
  if (state.busy.includes("opening")) return html`<section id="opening" class="card" role="status">Opening…</section>`;
  return state.file?.found ? readingCard(state) : WELCOME;
}

/** @param {State} state */
function pageView(state) {
  const trouble = refusalAt(state, "trouble");
  return html`<header>
      <h1><img src="page/icon.svg" alt="" width="28" height="28" /> Taktline</h1>
      <p>Assembly line balancing</p>
      <a id="home" href="#" ?hidden=${!state.draft}>Close this plan</a>
      <button id="forget-token" class="quiet" ?hidden=${!state.hasToken} @click=${signOut}>Sign out</button>
    </header>
    <main>
      <div id="notices">${notices(state)}</div>
      <div id="setup">${lineCard(state)}${settingsCard(state)}</div>
      <div id="stage">${stageView(state)}</div>
      <div id="earlier">${listCards(state)}</div>
    </main>
    <div id="toast" ?hidden=${!trouble.length}>
      ${problemsView("trouble", trouble)}
      <button class="quiet close" aria-label="Dismiss" @click=${() => refuse("trouble")}>×</button>
    </div>
    ${panelDialog(state)}${signInDialog(state)}`;
}

/** @type {(id: string, isOpen: unknown) => void} */
function showDialog(id, isOpen) {
  const dialog = byId(id);
  if (!isOpen) dialog.close();
  if (!isOpen || dialog.open) return;
  dialog.showModal();
  dialog.querySelector("[autofocus]")?.select();
}

/** Brings what is new into sight. @type {(state: State, before: State) => void} */
function leadTheEye(state, before) {
  const { draft, file } = state;
  if (
    draft &&
    draft.origin.address !== before.draft?.origin.address &&
    !before.future.includes(draft) &&
    !before.past.includes(draft)
  ) {
    byId("answer").focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  // The button to stop has gone.
  if (draft && isSearching(before) && !isSearching(state) && document.activeElement === document.body)
    byId("answer").focus({ preventScroll: true });
  if (!draft && file?.found && file.found !== before.file?.found) {
    if (!isUsable(file)) byId("read-problems")?.scrollIntoView({ block: "nearest" });
    else if (!before.file?.found) byId("cycle-time").focus({ preventScroll: true });
  }
  for (const where of ["question", "rest"]) {
    if (refusalAt(state, where).length && state.refusals[where] !== before.refusals[where])
      byId(`${where}-problems`)?.scrollIntoView({ block: "nearest" });
  }
  if (state.panel?.problems.length && state.panel.problems !== before.panel?.problems)
    byId("panel-problems").scrollIntoView({ block: "nearest" });
}

/** @param {State} state */
export function drawPage(state) {
  if (state === drawn) return;
  const { draft, view } = state;
  const before = drawn ?? state;
  drawn = state;
  const classes = {
    working: draft,
    reading: !draft && state.file?.found,
    "settings-beside": view.settingsBeside,
    dragging: view.isDragOver,
  };
  for (const [name, isOn] of Object.entries(classes)) document.body.classList.toggle(name, Boolean(isOn));
  document.title = draft ? `${draftLabel(state).words}: ${draftName(state)} – Taktline` : "Taktline";
  render(pageView(state), document.body);
  showDialog("panel", state.panel);
  showDialog("sign-in", state.signIn);
  leadTheEye(state, before);
}
