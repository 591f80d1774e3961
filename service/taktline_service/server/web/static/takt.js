// The fields that give the cycle time from the demand.

import { byId, numberIn } from "./dom.js";
import { demand } from "./terms.js";

export function takt() {
  if (!byId("units").value) return undefined;
  const workingTime = numberIn("working-time");
  return {
    [byId("units-per").value]: numberIn("units"),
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
  byId("takt").open = Boolean(byId("units").value);
  follow();
}

function follow() {
  const isUsed = Boolean(byId("units").value);
  byId("cycle-time").disabled = isUsed;
  byId("cycle-time").placeholder = isUsed ? "From demand" : "";
  if (isUsed) byId("cycle-time").value = "";
}

byId("units").oninput = follow;
byId("units-from-demand").onclick = () => {
  const counts = Object.values(demand()), total = counts.reduce((sum, each) => sum + each, 0);
  if (total && counts.every(Number.isInteger)) {
    byId("units").value = total;
    follow();
    return byId("units").dispatchEvent(new Event("change", { bubbles: true }));
  }
  byId("terms").open = true;
  byId("demands").querySelector("input")?.focus();
};
