// All that the planner can ask of the server.
import { amount, make } from "./dom.js";
import { Refusal, request } from "./server.js";
import { act, change, store, update } from "./store.js";

export const changeSettings = (changesTo) =>
  act(() => change("PUT", "/settings", { ...store.desk.settings, ...changesTo(store.desk.settings) }));

export const changeSearchSettings = (changes) =>
  act(() => change("PUT", "/search-settings", { ...store.desk.search_settings, ...changes }));

// Each choice is a column's key and its role, or null for a column that is not to be read.
export const setRoles = (choices) =>
  changeSettings(({ columns, ignored }) => {
    const chosen = new Set(choices.map(([key]) => key));
    const others = Object.entries(columns).filter(([, key]) => !chosen.has(key));
    return {
      columns: Object.fromEntries([
        ...others,
        ...choices.filter(([, role]) => role).map(([key, role]) => [role, key]),
      ]),
      ignored: [
        ...ignored.filter((key) => !chosen.has(key)),
        ...choices.filter(([, role]) => !role).map(([key]) => key),
      ],
    };
  });

export const upload = (kind, file) =>
  act(async () => {
    const most = store.desk.server.upload_bytes;
    if (file.size > most)
      throw new Refusal(413, `${file.name} is larger than the limit of ${most / 1e6} MB.`);
    await change("PUT", `/files/${kind}`, file, { name: file.name.slice(-200) });
    update({ view: "setup" });
  });

export const removeFile = (kind) => act(() => change("DELETE", `/files/${kind}`));

export const clearDesk = () => act(() => change("DELETE", ""));

export const takeExample = (name) =>
  act(async () => {
    await change("POST", `/examples/${name}`);
    update({ view: "setup" });
  });

// `how` is "solve" or "replan".
export const search = (how) =>
  act(async () => {
    if (store.reading.error) throw new Refusal(422, "The file cannot be read yet. See the red note.");
    await change("POST", `/${how}`);
    update({ view: "plan", selected: null });
  });

export const stopSearch = () =>
  act(() => store.desk.solve && request("POST", `solves/${store.desk.solve}/stop`));

export const undo = () => act(() => change("POST", "/undo"));

export const redo = () => act(() => change("POST", "/redo"));

export const setLocked = (cities, isLocked) =>
  act(() => change("POST", "/locks", { cities, is_locked: isLocked }));

export const setAbsent = (salesman, isAbsent) =>
  act(() => change("POST", "/absences", { salesman, is_absent: isAbsent }));

// Returns the salesman and the position of a stop. Both are null if it is on no route.
export function placeOf(city, plan = store.desk.plan) {
  const salesman = plan.routes.findIndex((route) => route.cities.includes(city));
  if (salesman < 0) return { salesman: null, position: null };
  return { salesman, position: plan.routes[salesman].cities.indexOf(city) };
}

// `targetFrom` gets the stop's place once earlier moves are done, and returns the new one, or null.
export const move = (city, targetFrom) =>
  act(async () => {
    const [before, from] = [store.desk.plan, placeOf(city)];
    const target = targetFrom(from);
    if (!target || (target.salesman === from.salesman && target.position === from.position)) return;
    await change("POST", "/moves", { city, ...target });
    update({ selected: city, lastMove: describedMove(city, before, store.desk.plan) });
  });

function describedMove(city, before, after) {
  const { names, team } = store.reading.problem;
  const { salesman, position } = placeOf(city, after);
  const where = salesman === null ? "is left out" : `is stop ${position + 1} of ${team[salesman].name}`;
  const rise = before.cost === null ? null : after.cost - before.cost;
  const isSame = Math.abs(rise) <= 1e-9 * Math.abs(after.cost);
  const price = isSame ? "same cost" : `${rise > 0 ? "+" : "−"}${amount(Math.abs(rise), after.cost_unit)}`;
  const breaksMore = after.violations.length > before.violations.length && before.cost !== null;
  return {
    text: `${names[city]} ${where}${rise === null ? "" : `: ${price}`}${breaksMore ? ", and a rule is broken" : ""}`,
    tone: breaksMore ? "bad" : rise < 0 && !isSame ? "good" : "",
  };
}

export const download = (format) =>
  act(async () => {
    const href = URL.createObjectURL(await (await request("GET", `desk/plan.${format}`)).blob());
    const stem = store.desk.files.main.replace(/\.[^.]*$/, "");
    make("a", { href, download: `${stem}-${format === "zip" ? "hand-outs" : "plan"}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
