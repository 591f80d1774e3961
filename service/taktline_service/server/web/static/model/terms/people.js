// People: who is absent, one person's pace, and how their skill matrix is read.

import { LIST, number, property, TICK } from "../kinds.js";

/** @type {(part: "absent" | "pace") => Pick<Field<Line>, "names" | "get" | "set" | "standsApart">} */
const ofPerson = (part) => ({
  standsApart: true,
  names: ({ people = [] }) => people.map(({ name }) => name),
  get: ({ people }, name) => people?.find((person) => person.name === name)?.[part] || undefined,
  set: (line, value, name) => ({
    ...line,
    people: line.people.map((person) => (person.name === name ? { ...person, [part]: value } : person)),
  }),
});

/** @type {(name: string, option: string, value: RegExp, label: string) => Flag} */
const readingFlag = (name, option, value, label) => ({
  name,
  control: option.replace("_", "-"),
  value,
  remedy: (text) => ({ label: `${label} ${text}`, options: { [option]: text } }),
});

/** @type {Term} */
export default {
  lineFields: [
    { id: "absent", label: (_, name) => `${name} is absent`, kind: TICK, ...ofPerson("absent") },
    {
      id: "pace",
      label: (_, name) => `The pace of ${name} (%)`,
      kind: number({ min: 2, max: 1000 }),
      placeholder: "Pace %",
      ...ofPerson("pace"),
    },
  ],
  taskFields: [
    {
      id: "skills",
      label: "Skills (a, b)",
      kind: LIST,
      isOffered: (line) => Boolean(line.people?.length),
      ...property("skills"),
    },
  ],
  roles: { skills: "skills needed" },
  flags: {
    people: { name: "the skill matrix", control: "people" },
    levels: { name: "the levels' paces", control: "levels" },
    "skills-are": readingFlag("what the numbers are", "skills_are", /paces|times/, "Read the numbers as"),
    "skills-by": readingFlag("what the matrix lists", "skills_by", /task|station|skill/, "Read the skills by"),
    "stations-from": { name: "a column of current stations", value: /PLAN/ },
  },
};
