// The chosen stop, and what its buttons and the keys do with it.
import { move, placeOf, setLocked } from "./actions.js";
import { byId, fill, option } from "./dom.js";
import { store, update } from "./store.js";

// Along the route, and from route to route.
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

let offeredFor = null;

export function showSelection() {
  const { selected: city, lastMove, desk } = store;
  const { names, addresses, team } = store.reading.problem;
  const hasChoice = city !== null && !desk.solve;
  byId("hint").hidden = hasChoice;
  byId("chosen").hidden = !hasChoice;
  Object.assign(byId("last-move"), { textContent: lastMove?.text, className: lastMove?.tone ?? "" });
  if (!hasChoice) return;
  const { salesman, position } = placeOf(city);
  byId("chosen-name").textContent = names[city];
  byId("chosen-address").textContent = addresses[city] === names[city] ? "" : addresses[city];
  if (offeredFor !== desk.plan) {
    offeredFor = desk.plan;
    const people = team.map(({ name }, at) =>
      Object.assign(option(at, name), { disabled: desk.plan.absent.includes(at) }),
    );
    fill(byId("give-to"), people, option("", "Leave it out"));
  }
  if (!store.pending) byId("give-to").value = salesman ?? "";
  byId("earlier").disabled = !position;
  byId("later").disabled = salesman === null || position === desk.plan.routes[salesman].cities.length - 1;
  byId("lock").disabled = salesman === null;
  byId("lock").textContent = desk.plan.locked.includes(city) ? "Unlock" : "Lock";
}

export function onStopKey(event, city) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const [along, across] = ARROWS[event.key] ?? [];
  if (event.key.toLowerCase() === "l") toggleLock(city);
  else if (event.key === "Escape") update({ selected: null });
  else if (along === undefined) return;
  else if (!event.shiftKey) update({ selected: neighbour(city, along, across) ?? city });
  else if (along) shift(city, along);
  else handOn(city, across);
  event.preventDefault();
}

function neighbour(city, along, across) {
  const { routes, unvisited } = store.desk.plan;
  const lists = [...routes.map(({ cities }) => cities), unvisited.map((own) => own.city)].filter(
    (own) => own.length,
  );
  const from = lists.findIndex((own) => own.includes(city));
  const [list, at] = [lists[from + across], lists[from].indexOf(city) + along];
  return list?.[across ? Math.min(at, list.length - 1) : at];
}

const shift = (city, step) =>
  move(city, ({ salesman, position }) => {
    const isPossible = store.desk.plan.routes[salesman]?.cities[position + step] !== undefined;
    return isPossible ? { salesman, position: position + step } : null;
  });

// Gives it to the next person who is there.
const handOn = (city, step) =>
  move(city, ({ salesman: from }) => {
    const { routes, absent } = store.desk.plan;
    let salesman = (from ?? routes.length) + step;
    while (absent.includes(salesman)) salesman += step;
    return routes[salesman] ? { salesman, position: null } : null;
  });

function toggleLock(city) {
  if (placeOf(city).salesman !== null) setLocked([city], !store.desk.plan.locked.includes(city));
}

byId("earlier").onclick = () => shift(store.selected, -1);
byId("later").onclick = () => shift(store.selected, 1);
byId("unchoose").onclick = () => update({ selected: null, lastMove: null });
byId("lock").onclick = () => toggleLock(store.selected);
byId("give-to").onchange = ({ target: { value } }) =>
  move(store.selected, () => ({ salesman: value === "" ? null : Number(value), position: null }));
