// Ties the fields to the settings on the server.
import { changeSearchSettings, changeSettings } from "./actions.js";
import { byId, counted, fill, option } from "./dom.js";
import { store } from "./store.js";

const TIME_LIMITS = [2, 5, 10, 30, 60, 300, 900, 3600];
const MOST_DEPOTS_OFFERED = 500;

const fields = [...document.querySelectorAll("#settings [name], #replanning [name]")];
const typedInto = new Set();

export const fieldCalled = (name) => fields.find((field) => field.name === name);

export function showFields() {
  const { settings, search_settings: search } = store.desk;
  const values = { ...settings, ...search };
  values.objective ??= store.reading.problem?.objective ?? "total";
  // An answer must not undo what was typed or chosen while it was on its way.
  for (const field of store.pending ? [] : fields.filter((field) => !typedInto.has(field))) {
    if (field.type === "checkbox") field.checked = values[field.name];
    else field.value = values[field.name] ?? "";
  }
}

export function showPlaceholders() {
  const { names = [], depot } = store.reading.problem ?? {};
  fill(
    byId("place-names"),
    names.slice(0, MOST_DEPOTS_OFFERED).map((name) => option(name)),
  );
  fieldCalled("depot").placeholder = names[depot] ?? "";
  fieldCalled("people").placeholder = hasOwnTeam()
    ? `${store.reading.problem.team.length} routes, from the file`
    : "3, or names: North, South";
}

const hasOwnTeam = () => !store.desk.settings.people && store.reading.problem?.team.length > 1;

function settingIn(field) {
  if (field.type === "checkbox") return field.checked;
  const text = field.value.trim();
  if (!text) return null;
  return field.type === "number" || field.name === "time_limit" ? Number(text) : text;
}

function send(field) {
  const changes = { [field.name]: settingIn(field) };
  typedInto.delete(field);
  if ("search" in field.dataset) return changeSearchSettings(changes);
  return changeSettings((settings) => {
    // Otherwise the least total gives nearly all stops to one of them.
    const isFirstTeam = changes.people && !settings.people && !settings.stops && !hasOwnTeam();
    return isFirstTeam ? { ...changes, stops: "about even" } : changes;
  });
}

const lengthOf = (seconds) => (seconds < 60 ? counted(seconds, "second") : counted(seconds / 60, "minute"));

fill(
  fieldCalled("time_limit"),
  TIME_LIMITS.map((seconds) => option(seconds, lengthOf(seconds))),
);
for (const field of fields) {
  field.oninput = () => typedInto.add(field);
  field.onblur = () => typedInto.delete(field);
  field.onchange = () => send(field);
}
byId("settings").onsubmit = (event) => event.preventDefault();
