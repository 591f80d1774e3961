// The list of the caller's scenarios.

import { call, json } from "./api.js";
import { byId, count, element, moment, showTrouble } from "./dom.js";
import { scenarioAddress } from "./workbench/sources.js";

let latest = 0;

export async function allScenarios() {
  const scenarios = [];
  let pageToken = "";
  do {
    const page = await json(`v1/scenarios?${new URLSearchParams({ pageSize: 500, pageToken })}`);
    scenarios.push(...page.scenarios);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return scenarios;
}

export async function refreshScenarios() {
  const turn = ++latest;
  try {
    const scenarios = await allScenarios();
    if (turn !== latest) return;
    byId("scenarios").replaceChildren(...scenarios.map(entry));
    byId("no-scenarios").hidden = scenarios.length > 0;
    byId("compare-scenarios").hidden = scenarios.filter((each) => each.stationCount).length < 2;
  } catch (error) {
    if (error.passing) setTimeout(() => turn === latest && refreshScenarios(), 3000);
    else showTrouble(error);
  }
}

function entry({ id, name, etag, plan, stationCount, updateTime }) {
  const href = `#${scenarioAddress(id)}`, size = stationCount ? `${count(stationCount, "station")} at ${plan.cycleTime}` : "No plan";
  const link = element("a", { href, ariaCurrent: String(location.hash === href) },
    element("b", {}, name),
    element("span", { className: "note" }, `${size} · ${moment(updateTime)}`));
  const label = `Delete the scenario “${name}”`;
  const onclick = () => confirm(`${label}?`) && remove(id, etag).catch(showTrouble).then(refreshScenarios);
  return element("li", {}, link, element("button", { className: "quiet", ariaLabel: label, title: label, onclick }, "×"));
}

async function remove(id, etag) {
  await call(`v1/scenarios/${id}?${new URLSearchParams({ etag })}`, { method: "DELETE" });
  if (location.hash === `#${scenarioAddress(id)}`) location.hash = "";
}
