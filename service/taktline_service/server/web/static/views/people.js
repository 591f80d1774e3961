// The people: their skill matrix's file, and a row for each with their absence, pace and place.

import { stationLabel } from "../model/lines.js";
import { markOf, operatorKey, stationOf, stationsOf } from "../model/operators.js";
import { placeOfPerson } from "../model/people.js";
import { askedOf, slotOf } from "../model/settings.js";
import { placePerson, staffShown } from "../store/people.js";
import { chooseReading } from "../store/reading.js";
import { state } from "../store/store.js";
import { html, nothing } from "../vendor/lit.js";
import { dropDown, slotView, textInput } from "./fields.js";
import { when } from "./parts.js";
import { chooseOption, extraFile } from "./preview.js";

const MOST_UNFOLDED = 40;

/** @param {PlannerFile} file */
export function matrixView(file) {
  const { options, texts } = file.choices;
  /** @param {string} levels */
  const take = (levels) =>
    levels === state.file.choices.texts.levels ||
    chooseReading({ ...state.file.choices, texts: { ...state.file.choices.texts, levels } });
  /** @type {(option: string, label: string, values: string[]) => unknown} */
  const choice = (option, label, values) =>
    html`<label
      >${label}${dropDown(option.replace("_", "-"), [["", "Detect"], ...values.map((each) => [each, each])], options[option] ?? "", (value) => chooseOption(option, value))}</label
    >`;
  return html`<p class="actions">${extraFile(file, "people", "people", "Add a skill matrix")}</p>
    ${when(
      file.extras.people,
      () =>
        html`<div class="choices">
          ${choice("skills_by", "Skills by", ["task", "station", "skill"])}
          ${choice("skills_are", "Numbers are", ["paces", "times"])}
          <label
            >Levels' paces
            (%)${textInput({ id: "levels", key: "levels", text: texts.levels, take, placeholder: "I=0, L=70, U=100, O=100" })}</label
          >
        </div>`,
    )}`;
}

/** @type {(line: Line, operators: Operators) => string[][]} */
const placeChoices = (line, operators) =>
  stationsOf(line, operators)
    .flatMap(({ keys }) => keys)
    .filter((key) => operators[key]?.length)
    .map(operatorKey)
    .filter((key, index, keys) => key !== keys[index - 1])
    .map((key) => [key, `${stationLabel(line, stationOf(key))} ${markOf(key)}`.trim()]);

/** Of the draft, with their places, or else of the file. @param {State} now */
export function peopleView(now) {
  const settings = now.draft ?? now.file;
  const { line } = askedOf(settings);
  const { people = [] } = line;
  if (!people.length) return "";
  const staff = now.draft && staffShown(now);
  const places = staff && [["", "None"], ...placeChoices(line, now.draft.operators)];
  const away = people.filter(({ absent }) => absent).length;
  /** @type {(person: Line["people"][0], index: number) => unknown} */
  const row = ({ name, absent }, index) =>
    html`<li class=${absent ? "absent" : ""}>
      <bdi class="person" title=${name} data-person=${staff && !absent ? name : nothing}>${name}</bdi>
      ${slotView(settings, slotOf("absent", name), { id: `absent-${index}` })}
      ${slotView(settings, slotOf("pace", name), { id: `pace-${index}` })}
      ${when(
        staff,
        () =>
          html`<label
            ><bdi>The place of ${name}</bdi
            >${dropDown(`place-${index}`, places, (!absent && placeOfPerson(staff, name)) || "", (key) => placePerson(name, key), { disabled: Boolean(absent) })}</label
          >`,
      )}
    </li>`;
  return html`<details id="people-list" ?open=${people.length <= MOST_UNFOLDED}>
    <summary>People: ${people.length - away} present${away ? `, ${away} absent` : ""}</summary>
    <p class="note">Tick whoever is absent. ${when(staff, () => "Drag a name to a bar, or choose the place here.")}</p>
    <ul>
      ${people.map(row)}
    </ul>
  </details>`;
}
