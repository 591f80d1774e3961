// The fields that give the cycle time from the demand.

import { byId, numberIn } from "./dom.js";
import { demandUnits } from "./terms.js";

const fromDemand = byId("units-from-demand");
const isUsed = () => Boolean(byId("units").value) || fromDemand.checked;

export function takt() {
  follow();
  if (!isUsed()) return undefined;
  const workingTime = numberIn("working-time");
  return {
    [byId("units-per").value]: numberIn("units") ?? 0,
    unitsFromDemand: fromDemand.checked || undefined,
    workingMinutes: workingTime && workingTime * byId("working-unit").value,
    shifts: numberIn("shifts"),
    availability: numberIn("availability"),
  };
}

export function showTakt(saved = {}) {
  byId("units").value = saved.unitsPerDay ?? saved.unitsPerShift ?? "";
  byId("units-per").value = saved.unitsPerShift ? "unitsPerShift" : "unitsPerDay";
  byId("working-time").value = saved.workingMinutes ?? "";
  byId("working-unit").value = 1;
  byId("shifts").value = saved.shifts ?? "";
  byId("availability").value = saved.availability ?? "";
  fromDemand.checked = Boolean(saved.unitsFromDemand);
  byId("takt").open = isUsed();
  follow();
}

function follow() {
  byId("units").disabled = fromDemand.checked;
  if (fromDemand.checked) byId("units").value = demandUnits() ?? "";
  byId("cycle-time").disabled = isUsed();
  byId("cycle-time").placeholder = isUsed() ? "From demand" : "";
  if (isUsed()) byId("cycle-time").value = "";
}

byId("units").oninput = byId("demands").oninput = follow;
fromDemand.onclick = () => {
  follow();
  if (!fromDemand.checked || demandUnits()) return;
  byId("terms").open = true;
  byId("demands").querySelector("input")?.focus();
};
