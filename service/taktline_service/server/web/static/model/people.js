// Who is at which operator's place.

import { operatorKey, schedulesOf } from "./operators.js";
import { askedOf } from "./settings.js";

/** @type {(plan?: Plan) => Staff} */
export const staffIn = (plan) =>
  Object.fromEntries(
    [...schedulesOf(plan)].filter(([, { people }]) => people?.length).map(([key, { people }]) => [key, people]),
  );

/** @type {(staff: Staff, name: string) => string | undefined} */
export const placeOfPerson = (staff, name) => Object.keys(staff).find((key) => staff[key].includes(name));

/** Then its names are only the usual places, and the server staffs it again. @type {(draft: Draft) => boolean} */
export const hasAbsentee = (draft) =>
  Boolean(askedOf(draft).line.people?.some(({ name, absent }) => absent && placeOfPerson(draft.staff ?? {}, name)));

/**
 * Whoever has to make room takes the person's old place. With no `place`, the person gives their place up.
 * @type {(staff: Staff, name: string, place: string, copies?: number, replaced?: string) => Staff}
 */
export function withPersonAt(staff, name, place, copies = 1, replaced = undefined) {
  const key = place && operatorKey(place);
  const from = placeOfPerson(staff, name);
  if ((from ?? "") === key) return staff;
  const there = staff[key] ?? [];
  const leaving = there.length < copies ? [] : [replaced ?? there.at(-1)];
  const next = { ...staff };
  if (from) next[from] = staff[from].flatMap((each) => (each === name ? leaving : [each]));
  if (key) next[key] = [...there.filter((each) => !leaving.includes(each)), name];
  return next;
}
