import { deepEqual } from "node:assert/strict";
import { test } from "node:test";
import { barOf } from "../../service/taktline_service/server/web/static/model/bars.js";
import { lockMessages } from "../../service/taktline_service/server/web/static/model/locks.js";
import {
  assignmentOf,
  keysAt,
  legSchedulesOf,
  operatorsOf,
  withTaskAt,
} from "../../service/taktline_service/server/web/static/model/operators.js";
import { sent } from "./samples.js";

const LINE = { models: [{ name: "m", demand: 1 }], tasks: [..."abc"].map((id) => ({ id, times: [10] })) };
const U = { ...LINE, shape: "SHAPE_U" };
const planned = (task, leg) => ({ task, leg, timings: [{ model: "m", start: 0, finish: 10 }] });
const ROUND = { tasks: [planned("a", "LEG_IN"), planned("c", "LEG_OUT")], loads: [{ model: "m", walk: 2, end: 22 }] };
const U_PLAN = { stations: [{ number: 1, sides: [ROUND] }] };

test("a joint task is sent once, with its partners' positions", () => {
  deepEqual(sent(assignmentOf(LINE, { 1: ["a"], 1.2: ["b", "a"] })).placements, [
    { task: "a", station: 1, position: 1, jointPlacements: [{ operator: 2, position: 2 }] },
    { task: "b", station: 1, operator: 2, position: 1 },
  ]);
});

test("a joint task keeps its partner on its own side, and elsewhere takes one in an order that both can keep", () => {
  const crew = { 1: ["a"], 1.2: ["a"], 2: ["c", "b"], 2.2: ["b"] };
  deepEqual(withTaskAt(crew, "a", "1.3", 0, 2), { ...crew, 1: [], 1.3: ["a"] });
  deepEqual(withTaskAt(crew, "a", "2", 1, 2), { 1: [], 1.2: [], 2: ["c", "a", "b"], 2.2: ["a", "b"] });
});

test("a crew with room offers one idle operator", () => {
  deepEqual(keysAt({ ...LINE, crew: 3 }, { 1: ["a"] }, 1), ["1", "1.2"]);
  deepEqual(keysAt({ ...LINE, crew: 2 }, { 1: ["a"], 1.2: ["b"] }, 1), ["1", "1.2"]);
});

test("legs are sent for a U alone, and never in a lock", () => {
  const operators = operatorsOf(U, U_PLAN);
  const legs = (line) => assignmentOf(line, operators).placements.map(({ leg, position }) => [leg, position]);
  deepEqual(legs(U), [
    ["LEG_IN", 1],
    ["LEG_OUT", 2],
  ]);
  deepEqual(legs(LINE), [
    [undefined, 1],
    [undefined, 2],
  ]);
  deepEqual(sent(lockMessages({ tasks: [], operators: keysAt(U, operators, 1) })), [{ station: 1 }]);
});

test("the way out stands on the way in, and ends with the operator's round", () => {
  const { blocks, end } = barOf(U, ["c"], legSchedulesOf(U_PLAN).get("1:out"), 0);
  deepEqual([blocks, end], [[{ id: "c", start: 10, finish: 20 }], 22]);
});
