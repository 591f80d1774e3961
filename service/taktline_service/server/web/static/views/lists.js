// The lists of shared lines, scenarios and jobs, and the notices of what waits elsewhere.

import { scenarioAddress } from "../model/drafts.js";
import { revisionAddress } from "../model/revisions.js";
import { homeOf } from "../model/state.js";
import { jobLabel, lackOf } from "../model/status.js";
import { count, moment } from "../model/words.js";
import compare from "../panels/compare.js";
import { openHistory } from "../panels/history.js";
import { deleteJob, deleteScenario, showOlderJobs } from "../store/lists.js";
import { restore } from "../store/opening.js";
import { openPanel } from "../store/panel.js";
import { discard } from "../store/unsaved.js";
import { html, repeat } from "../vendor/lit.js";

const MOST_NOTICES = 3;

/** @type {(job: Job) => string} */
const nameOf = (job) => job.lineName || "Unnamed line";

/** @type {(id: string, label: string, remove: () => unknown) => unknown} */
const deleteButton = (id, label, remove) =>
  html`<button
    id="delete-${id}"
    class="quiet"
    aria-label=${label}
    title=${label}
    @click=${() => confirm(`${label}?`) && remove()}
  >
    ×
  </button>`;

/** @type {(state: State, listed: Job) => unknown} */
function jobEntry(state, listed) {
  // The list is refreshed less often than the open job, and would contradict it.
  const job = state.draft?.origin.job?.id === listed.id ? state.draft.origin.job : listed;
  const { id, result } = job;
  const none = result?.status === "STATUS_INFEASIBLE" ? "No plan exists" : "No plan found";
  const size = result?.stationCount
    ? `${count(result.stationCount, "station")} at ${result.cycleTime}`
    : job.endTime && none;
  const { tone, words } = jobLabel(job);
  return html`<li>
    <a id="open-${id}" href="#${id}" aria-current=${homeOf(state)?.address === id}
      ><b>${nameOf(job)}</b><span class="state ${tone}">${words}</span>
      <span class="note">${[lackOf(job), size, moment(job.createTime)].filter(Boolean).join(" · ")}</span></a
    >
    ${deleteButton(id, `Delete the job for ${nameOf(job)} of ${moment(job.createTime)}`, () => deleteJob(job))}
  </li>`;
}

/** @type {(scenario: Scenario, open?: string) => unknown} */
function scenarioEntry(scenario, open) {
  const { id, name, plan, stationCount, updateTime } = scenario;
  const size = stationCount ? `${count(stationCount, "station")} at ${plan.cycleTime}` : "No plan";
  return html`<li>
    <a href="#${scenarioAddress(id)}" aria-current=${open === scenarioAddress(id)}
      ><b>${name}</b><span class="note">${size} · ${moment(updateTime)}</span></a
    >
    ${deleteButton(id, `Delete the scenario “${name}”`, () => deleteScenario(scenario))}
  </li>`;
}

/** It opens the revision in force, if there is one. @type {(line: SharedLine, open?: Stored) => unknown} */
function lineEntry({ name, inForceNumber, latestNumber }, open) {
  const inForce = inForceNumber ? `Revision ${inForceNumber} is in force` : "None is in force";
  return html`<li>
    <a
      href="#${revisionAddress({ name, number: inForceNumber || latestNumber })}"
      aria-current=${open?.revision?.name === name}
      ><b>${name}</b
      ><span class="note">${inForce}${latestNumber > inForceNumber ? ` · the latest is ${latestNumber}` : ""}</span></a
    >
    <button class="quiet history" aria-label="History of ${name}" @click=${() => openHistory(name)}>History</button>
  </li>`;
}

/** @param {State} state */
export function listCards(state) {
  const { jobs, scenarios } = state;
  const open = homeOf(state)?.address;
  return html`<section class="card" aria-labelledby="lines-title" ?hidden=${!state.lines.length}>
      <h2 id="lines-title">Shared lines</h2>
      <ul id="lines" class="stored">
        ${repeat(
          state.lines,
          ({ name }) => name,
          (each) => lineEntry(each, homeOf(state)),
        )}
      </ul>
    </section>
    <section class="card" aria-labelledby="scenarios-title">
      <h2 id="scenarios-title">Scenarios</h2>
      <p id="no-scenarios" class="note" ?hidden=${scenarios.length > 0}>
        None yet. Save a plan to keep it under a name.
      </p>
      <ul id="scenarios" class="stored">
        ${repeat(
          scenarios,
          ({ id }) => id,
          (each) => scenarioEntry(each, open),
        )}
      </ul>
      <button
        id="compare-scenarios"
        class="quiet"
        ?hidden=${scenarios.filter((each) => each.stationCount).length < 2}
        @click=${() => openPanel(compare)}
      >
        Compare two
      </button>
    </section>
    <section class="card" aria-labelledby="jobs-title">
      <h2 id="jobs-title">Jobs</h2>
      <p id="no-jobs" class="note">
        ${jobs.error ?? `${jobs.listed.length ? "" : "None yet. "}A job goes on if you close this page.`}
      </p>
      <ul id="jobs" class="stored">
        ${repeat(
          jobs.listed,
          ({ id }) => id,
          (job) => jobEntry(state, job),
        )}
      </ul>
      <button id="more-jobs" class="quiet" ?hidden=${!jobs.hasMore} @click=${showOlderJobs}>Show older jobs</button>
    </section>`;
}

/** @param {State} state */
export function notices({ unsaved, jobs, draft, busy }) {
  const running =
    draft || busy.includes("opening")
      ? []
      : jobs.listed.filter((job) => !job.endTime && !lackOf(job)).slice(0, MOST_NOTICES);
  return html`<div id="running" role="status">
      ${running.map(
        (job) =>
          html`<p class="notice">
            <span
              >The search for <bdi>${nameOf(job)}</bdi> from ${moment(job.createTime)} is
              ${job.state === "JOB_STATE_QUEUED" ? "waiting" : "running"}.</span
            >
            <a href="#${job.id}">Watch it</a>
          </p>`,
      )}
    </div>
    <div id="unsaved" role="status">
      ${unsaved.map(
        (entry) =>
          html`<p class="notice">
            <span>Unsaved edits of <bdi>${entry.name}</bdi>, from ${moment(entry.time)}.</span>
            <button class="quiet" @click=${() => restore(entry)}>Restore</button
            ><button class="quiet" @click=${() => discard(entry)}>Discard</button>
          </p>`,
      )}
    </div>`;
}
