// A card for each route, with its stops in order, and one for the stops that are on none.
import { placeOf, setAbsent, setLocked } from "./actions.js";
import { button, byId, counted, make } from "./dom.js";
import { dragStop } from "./dragging.js";
import { onStopKey } from "./selection.js";
import { store, update } from "./store.js";

// A larger plan starts with its lists folded, and a longer list shows so many rows at a time.
const MOST_STOPS_UNFOLDED = 300;
const ROWS_AT_ONCE = 150;
const UNVISITED = "none";

const board = byId("board");
// By salesman: the card, what it was made from, whether it is open, and its first row.
const cards = new Map();
let shown = { problem: null, plan: null, selected: null };

export function showBoard(plan, map) {
  const { problem } = store.reading;
  const { selected } = store;
  const focused = board.contains(document.activeElement) ? document.activeElement : null;
  if (problem !== shown.problem) cards.clear();
  const isNews = selected !== null && (selected !== shown.selected || plan !== shown.plan);
  if (isNews) reveal(plan, selected);
  const elements = contentsOf(plan).map(cardFor);
  for (const [at, element] of elements.entries()) {
    if (board.children[at] !== element)
      board.children[at] ? board.children[at].replaceWith(element) : board.append(element);
  }
  while (board.children.length > elements.length) board.lastChild.remove();
  byId("plan").style.setProperty("--routes", Math.max(2, elements.length));
  board.inert = Boolean(store.desk.solve);
  board.onpointerdown = (event) => press(event, map);
  markSelected(selected, isNews && (focused !== null || innerWidth > 900));
  if (focused && !focused.isConnected) refocus(focused);
  shown = { problem, plan, selected };
}

function stateOf(key) {
  const isOpen = store.reading.problem.names.length <= MOST_STOPS_UNFOLDED;
  if (!cards.has(key)) cards.set(key, { isOpen, first: 0 });
  return cards.get(key);
}

function reveal(plan, city) {
  const { salesman, position } = placeOf(city, plan);
  const at = position ?? plan.unvisited.findIndex((own) => own.city === city);
  const state = Object.assign(stateOf(salesman ?? UNVISITED), { isOpen: true });
  if (at <= state.first || at >= state.first + ROWS_AT_ONCE - 1)
    state.first = Math.max(0, at - ROWS_AT_ONCE / 2);
}

// Returns all that each card shows, as plain data, so that it is made anew only if that changes.
function contentsOf(plan) {
  const [locked, dearest] = [new Set(plan.locked), Math.max(...plan.routes.map(({ cost }) => cost), 1e-9)];
  const faults = Map.groupBy(plan.violations, ({ city }) => city);
  const withRows = (key, all, rowOf, rest) => {
    const state = stateOf(key);
    state.first = Math.max(0, Math.min(state.first, all.length - ROWS_AT_ONCE));
    const { isOpen, first } = state;
    const rows = isOpen
      ? all.slice(first, first + ROWS_AT_ONCE).map((own, at) => rowOf(own, first + at))
      : [];
    return { key, isOpen, first, rows, count: all.length, ...rest };
  };
  const routes = plan.routes.map((route, salesman) => {
    const rowOf = (city, at) => ({
      city,
      number: at + 1,
      times: route.times?.[at],
      isLocked: locked.has(city),
      fault: faults.get(city)?.[0].message,
    });
    return withRows(salesman, route.cities, rowOf, {
      workload: [route.workload, route.day].filter(Boolean),
      share: Math.round((100 * route.cost) / dearest),
      isAbsent: plan.absent.includes(salesman),
      isLocked: route.cities.length > 0 && route.cities.every((city) => locked.has(city)),
      isBroken: plan.violations.some((own) => own.salesman === salesman),
    });
  });
  return plan.unvisited.length ? [...routes, withRows(UNVISITED, plan.unvisited, (own) => own, {})] : routes;
}

function cardFor(content) {
  const [state, source] = [stateOf(content.key), JSON.stringify(content)];
  if (state.source !== source) Object.assign(state, { source, card: card(content, state) });
  return state.card;
}

function card(content, state) {
  const { key, isOpen, first, rows, count } = content;
  const member = store.reading.problem.team[key];
  const changing = (changes) => () => {
    Object.assign(state, changes);
    update();
  };
  const title = button(member?.name ?? "On no route", changing({ isOpen: !isOpen }), ".fold");
  title.ariaExpanded = String(isOpen);
  const later = isOpen ? count - first - rows.length : 0;
  const element = make(
    "section.card.route",
    { dataset: { salesman: key }, ariaLabel: title.textContent },
    make(
      "header",
      {},
      make("h2", {}, title),
      member ? workload(content) : make("p", {}, counted(count, "stop")),
    ),
    isOpen &&
      first > 0 &&
      button(`${counted(first, "stop")} before`, changing({ first: first - ROWS_AT_ONCE }), ".more.before"),
    isOpen && make("ol", {}, rows.map(row)),
    later > 0 &&
      button(`${counted(later, "stop")} after`, changing({ first: first + ROWS_AT_ONCE }), ".more.after"),
  );
  element.classList.toggle("absent", Boolean(content.isAbsent));
  element.classList.toggle("broken", Boolean(content.isBroken));
  if (member) element.style.setProperty("--colour", member.colour);
  return element;
}

function workload({ key, workload, share, isAbsent, isLocked, count }) {
  const bar = make("div.bar");
  bar.style.setProperty("--share", `${Math.max(0, share)}%`);
  const tick = (name, label, checked, disabled, set) =>
    make(
      "label.tick",
      {},
      make(`input.${name}`, {
        type: "checkbox",
        checked,
        disabled,
        onchange: (event) => set(event.target.checked),
      }),
      label,
    );
  const ticks = make(
    "div.ticks",
    {},
    tick("locks", "Lock all", isLocked, !count || isAbsent, (is) =>
      setLocked(store.desk.plan.routes[key].cities, is),
    ),
    tick("absence", "Absent", isAbsent, false, (is) => setAbsent(key, is)),
  );
  return [...workload.map((text) => make("p", {}, text)), bar, ticks];
}

function row({ city, number, times, isLocked, fault, reason }) {
  const [service, slot, wait, pause] = times ?? [];
  const remarks = [slot && `slot ${slot}`, wait && `waits ${wait}`, pause && `break ${pause}`].filter(
    Boolean,
  );
  const stop = make(
    "button.stop",
    { type: "button", tabIndex: -1, dataset: { city }, title: fault ?? "" },
    make("span.grip", {}, String(number ?? "·")),
    make("span.name", {}, store.reading.problem.names[city]),
    isLocked && make("span.locked", { role: "img", ariaLabel: "locked" }),
    times &&
      make("small", {}, make("b", {}, service), ...remarks.map((text) => [" ", make("span", {}, text)])),
    reason && make("small.reason", {}, reason),
  );
  stop.classList.toggle("broken", Boolean(fault));
  return make("li", {}, stop);
}

const stopButton = (city) => board.querySelector(`[data-city="${city}"]`);

// Tab reaches one stop in each list, and the arrows reach the others.
function markSelected(city, mayScroll) {
  for (const own of board.querySelectorAll(".stop[tabindex='0']"))
    Object.assign(own, { ariaCurrent: null, tabIndex: -1 });
  const chosen = stopButton(city);
  for (const list of board.querySelectorAll("ol:has(li)"))
    (list.contains(chosen) ? chosen : list.querySelector(".stop")).tabIndex = 0;
  if (!chosen) return;
  chosen.ariaCurrent = "true";
  if (document.activeElement.matches(".stop")) chosen.focus({ preventScroll: true });
  if (mayScroll) chosen.scrollIntoView({ block: "nearest" });
}

function refocus(old) {
  const card = cards.get(keyOf(old.closest(".route")))?.card;
  const successor = old.matches(".stop")
    ? stopButton(store.selected ?? old.dataset.city)
    : card?.querySelector(`.${[...old.classList].join(".")}`);
  successor?.focus({ preventScroll: true });
}

const keyOf = ({ dataset }) => (dataset.salesman === UNVISITED ? UNVISITED : Number(dataset.salesman));

// A finger drags a stop by its number, as elsewhere it scrolls the list.
function press(event, map) {
  const stop = event.target.closest(event.pointerType === "touch" ? ".grip" : ".stop")?.closest(".stop");
  if (stop && event.button === 0) dragStop(event, Number(stop.dataset.city), map);
}

board.onclick = ({ target }) => {
  const stop = target.closest(".stop");
  if (stop) update({ selected: Number(stop.dataset.city) });
};
board.onkeydown = (event) =>
  event.target.matches(".stop") && onStopKey(event, Number(event.target.dataset.city));
