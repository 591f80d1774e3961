// A shared line's revisions, to open, compare, approve or go back to.

import {
  baseOf,
  linePath,
  revisionAddress,
  revisionLabel,
  revisionName,
  revisionPath,
  withOffset,
} from "../model/revisions.js";
import { count, day } from "../model/words.js";
import { json, newId, post } from "../store/api.js";
import { list, refreshLists } from "../store/lists.js";
import { closePanel, openPanel, perform, setData } from "../store/panel.js";
import { set, state } from "../store/store.js";
import { html, live, repeat } from "../vendor/lit.js";
import { onSubmit, targetOf, when } from "../views/parts.js";
import compare from "./compare.js";

const PAGE = 20;

/**
 * @typedef {{name: string, wanted: number, line?: SharedLine, revisions: Revision[], hasMore?: boolean,
 *   approving?: number, date: string, time: string, requestId: string}} Data
 */

/** @type {(name: string) => Data} */
const dataOf = (name) => ({ name, wanted: PAGE, revisions: [], date: "", time: "", requestId: newId() });

/** @type {Work<Data>} */
async function work({ data: { name, wanted }, show, signal }) {
  const [{ line }, { all, hasMore }] = await Promise.all([
    json(linePath(name), { signal }),
    list("revisions", wanted, signal, `${linePath(name)}/revisions`),
  ]);
  show({ line, revisions: all, hasMore });
  // The open revision may have been approved here.
  const listed = new Map(all.map((each) => [revisionAddress(each), each]));
  set({
    stored: state.stored.map((each) =>
      listed.has(each.address) ? { ...each, revision: listed.get(each.address) } : each,
    ),
  });
}

/** The history is read again even after a refusal, which may come from another's change. @type {(path: string, body: object) => void} */
function change(path, body) {
  if (state.panel.isBusy) return;
  perform(async (session) => {
    try {
      await post(path, body);
      session.show({ approving: undefined, requestId: newId() });
    } finally {
      refreshLists();
      await work(session);
    }
  });
}

/** @type {(revision: Revision, data: Data) => unknown} */
function approvalForm(revision, { date, time }) {
  const approve = () => {
    // A date that is typed only in part has no value, and the browser does not submit that.
    const effective = date ? withOffset(`${date}T${time || "00:00"}`) : "";
    change(`${revisionPath(revision)}/approve`, { effective });
  };
  /** @type {(field: "date" | "time", value: string, label: string) => unknown} */
  const input = (field, value, label) =>
    html`<label
      >${label}<input
        id="effective-${field}"
        type=${field}
        ?required=${field === "date" && Boolean(time)}
        .value=${live(value)}
        @input=${(/** @type {Event} */ event) => setData({ [field]: targetOf(event).value })}
    /></label>`;
  return html`<form id="approval-form" @submit=${onSubmit(approve)}>
    <div class="pair">${input("date", date, "In force from")}${input("time", time, "At")}</div>
    <p class="note">With no date it is in force at once. An approval cannot be changed or withdrawn.</p>
    <div class="actions">
      <button id="confirm-approval" class="primary">Approve revision ${revision.number}</button>
      <button type="button" @click=${() => setData({ approving: undefined })}>Cancel</button>
    </div>
  </form>`;
}

/** @type {(one: import("../model/revisions.js").Named, other: Revision) => void} */
function compareRevisions(one, other) {
  const choices = [one, other].map((each) => [revisionAddress(each), revisionName(each)]);
  openPanel({ ...compare, data: (now) => ({ ...compare.data(now), choices, chosen: choices.map(([at]) => at) }) });
}

/** @type {(revision: Revision, data: Data) => unknown} */
function actionsView(revision, { line, requestId }) {
  const { name, number, approval, evaluation } = revision;
  const inForce = line.inForceNumber;
  const other = inForce && inForce !== number ? inForce : number - 1;
  const mayApprove = line.rights.includes("RIGHT_APPROVE") && !approval && evaluation.valid && number > inForce;
  const mayRestore = line.rights.includes("RIGHT_PROPOSE") && number < line.latestNumber;
  const restore = () =>
    confirm(`Add a draft with the contents of revision ${number}?`) &&
    change(`${revisionPath(revision)}/restore`, { baseNumber: line.latestNumber, requestId });
  return html`<div class="actions">
    <a id="open-revision-${number}" class="button" href="#${revisionAddress(revision)}" @click=${closePanel}>Open</a>
    ${when(other, () => html`<button id="compare-${number}" @click=${() => compareRevisions({ name, number: other }, revision)}>Compare with ${other === inForce ? "the one in force" : `revision ${other}`}</button>`)}
    ${when(mayRestore, () => html`<button id="restore-${number}" @click=${restore}>Go back to it</button>`)}
    ${when(mayApprove, () => html`<button id="approve-${number}" class="primary" @click=${() => setData({ approving: number })}>Approve…</button>`)}
  </div>`;
}

/** @type {(caller: string) => string} */
const by = (caller) => (caller ? ` by ${caller}` : "");

/** @type {(revision: Revision, data: Data) => unknown} */
function revisionView(revision, data) {
  const { number, author, createTime, approval, note, changes, changeCount, restoredNumber, stationCount } = revision;
  const { tone, words } = revisionLabel(revision);
  return html`<li id="revision-${number}">
    <h3>Revision ${number} <span class="state ${tone}">${words}</span></h3>
    <p class="note">
      ${count(stationCount, "station")} at ${revision.plan.cycleTime}. Proposed${by(author)} on ${day(createTime)}.
      ${when(restoredNumber, () => `It goes back to revision ${restoredNumber}.`)}
      ${when(approval, () => `Approved${by(approval.approver)} on ${day(approval.approveTime)}, effective ${day(approval.effectiveTime)}.`)}
    </p>
    ${when(note, () => html`<p class="revision-note"><bdi>${note}</bdi></p>`)}
    ${when(!revision.evaluation.valid, () => html`<p class="fault">It cannot be approved: its plan breaks a rule, or is not known to fit.</p>`)}
    ${when(
      changeCount,
      () =>
        html`<details ?open=${changeCount <= 3}>
          <summary>${count(changeCount, "change")} from revision ${number - 1}</summary>
          <ul>
            ${changes.map((each) => html`<li><bdi>${each}</bdi></li>`)}
            ${when(changeCount > changes.length, () => html`<li>and ${changeCount - changes.length} more</li>`)}
          </ul>
        </details>`,
    )}
    ${data.approving === number ? approvalForm(revision, data) : actionsView(revision, data)}
  </li>`;
}

/** @param {Data} data */
function showOlder({ wanted }) {
  setData({ wanted: wanted + PAGE });
  perform(work);
}

/** @type {Panel<Data>} */
const history = {
  id: "history",
  label: "History",
  place: "editing",
  size: "wide",
  isOffered: ({ draft, lines }) => lines.some(({ name }) => name === baseOf(draft)?.name),
  data: ({ draft }) => dataOf(baseOf(draft).name),
  work,
  view: (data) =>
    html`<p class="kicker"><bdi>${data.name}</bdi></p>
      <ol id="revisions">
        ${repeat(
          data.revisions,
          ({ number }) => number,
          (each) => revisionView(each, data),
        )}
      </ol>
      <button id="older-revisions" class="quiet" ?hidden=${!data.hasMore} @click=${() => showOlder(data)}>
        Show older revisions
      </button>`,
};
export default history;

/** @type {(name: string) => void} */
export const openHistory = (name) => openPanel({ ...history, data: () => dataOf(name) });
