import { deepEqual, equal, match, throws } from "node:assert/strict";
import { test } from "node:test";
import {
  carriedOver,
  NO_CHOICES,
  readOptions,
  withOptions,
  withRole,
} from "../../service/taktline_service/server/web/static/model/choices.js";
import { number } from "../../service/taktline_service/server/web/static/model/kinds.js";
import { scenarioOf, searchOf } from "../../service/taktline_service/server/web/static/model/requests.js";
import {
  askedOf,
  forCycleTime,
  termOptions,
  withLine,
} from "../../service/taktline_service/server/web/static/model/settings.js";
import { taktInWords, taktTime } from "../../service/taktline_service/server/web/static/model/takt.js";
import { entriesOf, RULE_FORMS } from "../../service/taktline_service/server/web/static/model/terms/index.js";
import { jobDraft, LINE, PLAN, sent, typing } from "./samples.js";

const FILE = { said: { line: LINE, options: {} }, typed: {} };
const SHIFT = [
  ["units", "450"],
  ["working-time", "7,5"],
  ["working-unit", "hours"],
];

test("a comma is a decimal mark, and a number that could mean two things is refused", () => {
  deepEqual(["12,5", "12.5", " 0,125", "１２", ""].map(number().parse), [12.5, 12.5, 0.125, 12, undefined]);
  throws(() => number().parse("1,200"), /Write 1200 or 1.200/);
  for (const text of ["1,2,3", "12 5", "5s", "-1", "1e99", "0x10"]) throws(() => number().parse(text));
  throws(() => number({ whole: true }).parse("1.000"), /whole/);
});

test("what was typed outlasts another reading of the file, and what was not follows the file", () => {
  const typed = typing(FILE, ["demand", "30", "EV"], ["cycle-time", "55"]);
  const models = [
    { name: "EV", demandShare: 5 },
    { name: "FV", demandShare: 7 },
  ];
  const again = askedOf({ ...typed, said: { line: { ...LINE, models }, options: { cycleTime: 60, stations: 4 } } });
  deepEqual(
    again.line.models.map((model) => model.demandShare),
    [30, 7],
  );
  deepEqual(sent(again.options), { cycleTime: 55, stations: 4 });
});

test("a term typed for a name that the file has lost is not sent, and comes back with the name", () => {
  const typed = typing(FILE, ["limit", "3", "area"]);
  const without = { ...typed, said: { line: { ...LINE, tasks: LINE.tasks.slice(1) }, options: {} } };
  deepEqual([askedOf(without).line.rules, termOptions(without)], [[], {}]);
  deepEqual(
    [askedOf(typed).line.rules, termOptions(typed)],
    [[{ limit: { name: "area", amount: 3 } }], { limits: { area: 3 } }],
  );
});

test("a tool that a task was given by hand can be capped", () => {
  const { line } = askedOf(typing(FILE, ["tool", "1", "lift"], ["needs", "lift, jack", undefined, "b"]));
  deepEqual([line.tasks[1].needs, line.rules], [["lift", "jack"], [{ tool: { name: "lift", stations: 1 } }]]);
});

test("nothing is sent or saved while a field cannot be read", () => {
  const draft = typing(jobDraft(), ["task-time", "soon", "0", "a"]);
  for (const send of [() => searchOf(draft, true), () => scenarioOf(draft, "x", PLAN)])
    throws(send, /EV of task a cannot be “soon”/);
  throws(() => searchOf({ ...draft, ...withLine(draft, askedOf(draft).line) }), /soon/);
});

test("a search and a scenario hold what was typed and no limit besides", () => {
  const draft = {
    ...typing(jobDraft(), ["cycle-time", "45"], ["most-moves", "2"]),
    locks: { tasks: [], operators: ["1"] },
  };
  for (const { request, locks } of [searchOf(draft, true), scenarioOf(draft, "x", PLAN)].map(sent)) {
    deepEqual([request.options, request.line, locks], [{ cycleTime: 45, maxMoves: 2 }, LINE, [{ station: 1 }]]);
  }
});

test("a takt takes the cycle time's place without erasing it", () => {
  const typed = typing(FILE, ["cycle-time", "55"], ...SHIFT, ["availability", "92"]);
  const { options, line } = askedOf(typed);
  deepEqual(sent(options), { takt: { unitsPerDay: 450, workingMinutes: 450, availability: 92 } });
  equal(taktInWords(options.takt, line), "Takt: 450 min × 92% ÷ 450 units = 55.2 s.");
  equal(taktTime(options.takt, askedOf(typing(typed, ["time-unit", "min"])).line), 0.92);
  deepEqual(sent(askedOf(typing(typed, ["units", ""])).options), { cycleTime: 55 });
});

test("a longer cycle time keeps the shift and the mix, and says how many units it builds", () => {
  for (const cycleTime of [65, 67.5, 61.23456, 30_000]) {
    const before = typing(FILE, ...SHIFT, ["units-from-demand", "on"]);
    const { options, line } = askedOf({ ...before, typed: forCycleTime(before, cycleTime).typed });
    deepEqual(
      [options.takt.workingMinutes, line.models, taktTime(options.takt, line) >= cycleTime],
      [450, LINE.models, true],
    );
  }
  equal(forCycleTime(typing(FILE, ...SHIFT), 65).words, "That cycle builds 415 units a day, instead of 450.");
});

test("a second pin or range of a task replaces the first", () => {
  const apply = (line, id, values) => RULE_FORMS.find((form) => form.id === id).apply(line, values);
  const steps = [
    ["pin", { task: "a", station: 1 }],
    ["pin", { task: "b", station: 2 }],
    ["pin", { task: "a", station: 2 }],
    ["stationRange", { task: "c", lastStation: 2 }],
    ["stationRange", { task: "c", lastStation: 3 }],
  ];
  const line = steps.reduce((each, step) => apply(each, ...step), LINE);
  deepEqual(
    [...entriesOf(line)].map(([words]) => words),
    ["Task a is pinned to station 2", "Task b is pinned to station 2", "Task c stays from station 1 to 3"],
  );
});

const preview = (...titles) => ({
  sheet: "Hall",
  singleRoles: ["time"],
  columns: titles.map((title, at) => ({ letter: "ABCD"[at], title })),
});

test("a role follows its column into a corrected file, and is reported if the column has gone", () => {
  const first = preview("Task", "Old", "New", "Note");
  const choices = withRole(
    withRole(withRole(NO_CHOICES, first, "B", "time"), first, "New", "time"),
    first,
    "D",
    "name",
  );
  deepEqual(readOptions(choices).columns, { C: "time", D: "name" });
  const carried = carriedOver(choices, preview("Task", "New", "Old"));
  deepEqual(readOptions(carried.choices).columns, { B: "time" });
  match(carried.dropped.join(), /“Note” as task name/);
});

test("rows that are left out make ranges, and another sheet forgets them", () => {
  const choices = { ...NO_CHOICES, first: "4", leftOut: [9, 6, 2] };
  equal(readOptions(choices).rows, "4:5,7:8,10:");
  deepEqual(sent(readOptions(withOptions(choices, preview(), { sheet: "Other" }))), {
    sheet: "Other",
    columns: {},
    demand: {},
  });
  equal(readOptions(withOptions(choices, preview(), { header_row: 0 })).header_row, 0);
});
