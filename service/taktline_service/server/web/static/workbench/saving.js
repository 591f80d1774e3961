// Saves the open draft as a scenario.

import { post, send } from "../api.js";
import { byId, showProblems } from "../dom.js";
import { announce, draft } from "./draft.js";
import { lockMessages } from "./locks.js";
import { namesOfStart, scenarioAddress } from "./sources.js";
import { evaluationOf, hasPlan } from "./verdict.js";

const dialog = byId("save-dialog"), field = byId("scenario-name");
let requestId = "", saving = false;

export async function scenarioOf(each, name) {
  const { line, options: { maxMoves, renumberStations, ...options }, locks, source } = each;
  // A scenario has one list of names, which must fit its starting plan too.
  const startingPlan = `${namesOfStart(each)}` === `${line.stationNames}` ? each.startingPlan : undefined;
  const plan = hasPlan(each) ? (await evaluationOf(each)).plan : undefined;
  const request = { line, options: startingPlan ? each.options : options, startingPlan };
  return { name, request, plan, locks: lockMessages(locks), jobId: source.job?.id ?? source.scenario?.jobId };
}

byId("save").onclick = () => {
  const { scenario } = draft.source;
  field.value = scenario?.name ?? draft.line.name ?? "";
  byId("replace").hidden = !scenario?.id;
  byId("replace").textContent = `Replace “${scenario?.name}”`;
  showProblems("save-problems", []);
  dialog.showModal();
  field.select();
  renewRequestId();
};

// So that a second try, after an answer was lost, makes no second scenario.
function renewRequestId() {
  requestId = crypto.getRandomValues(new Uint32Array(4)).join("-");
}
field.oninput = renewRequestId;

// Enter under the old name replaces the scenario, and under a new name makes another.
field.onkeydown = (event) => {
  if (event.key !== "Enter" || byId("replace").hidden || field.value.trim() !== draft.source.scenario?.name) return;
  event.preventDefault();
  byId("replace").click();
};

byId("save-form").onsubmit = async (event) => {
  event.preventDefault();
  if (saving) return;
  saving = true;
  try {
    await save(draft, field.value.trim(), event.submitter === byId("replace"));
    dialog.close();
  } catch (error) {
    showProblems("save-problems", error);
  }
  saving = false;
};

async function save(saved, name, replace) {
  const { source } = saved, contents = await scenarioOf(saved, name), { id, etag } = source.scenario ?? {};
  const { scenario } = replace
    ? await (await send("PATCH", `v1/scenarios/${id}`, { scenario: { ...contents, etag }, updateMask: "*" })).json()
    : await post("v1/scenarios", { scenario: contents, requestId });
  Object.assign(source, { scenario, stored: saved, address: scenarioAddress(scenario.id) });
  if (draft?.source === source) history.replaceState(null, "", `#${source.address}`);
  announce();
}
