// Drags a stop, from a list or from the map, to a row, a card or another stop on the map.
import { move, placeOf } from "./actions.js";
import { byId, make } from "./dom.js";
import { store, update } from "./store.js";

const PIXELS_TO_BEGIN = 5;
const EDGE = 30;
const SCROLL_STEP = 12;

export function dragStop(press, city, map) {
  const over = new AbortController();
  const on = (type, listener) => addEventListener(type, listener, { signal: over.signal });
  const [aim, name] = [make("small"), store.reading.problem.names[city]];
  const ghost = make("div", { id: "ghost" }, name, aim);
  let [pointer, target] = [press, null];

  function track() {
    target?.element?.classList.remove(target.mark);
    target = targetAt(pointer, city, map);
    target?.element?.classList.add(target.mark);
    aim.textContent = target ? `→ ${store.reading.problem.team[target.salesman]?.name ?? "no route"}` : "";
    ghost.style.translate = `${pointer.clientX + 12}px ${pointer.clientY + 8}px`;
  }

  function keepScrolling() {
    if (over.signal.aborted) return;
    if (scrollAtEdge(pointer)) track();
    requestAnimationFrame(keepScrolling);
  }

  function end() {
    over.abort();
    ghost.remove();
    target?.element?.classList.remove(target.mark);
  }

  on("pointermove", (event) => {
    pointer = event;
    if (!ghost.isConnected) {
      if (Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < PIXELS_TO_BEGIN) return;
      document.body.append(ghost);
      requestAnimationFrame(keepScrolling);
    }
    track();
  });
  on("pointerup", () => {
    end();
    if (target) move(city, () => ({ salesman: target.salesman, position: target.position }));
    else if (press.target === map.canvas) update({ selected: city });
  });
  on("pointercancel", end);
  on("keydown", (event) => event.key === "Escape" && end());
}

// A position counts the stops that remain without the dragged one. Null lets the server find one.
function targetAt(pointer, city, map) {
  const { plan } = store.desk;
  const under = document.elementFromPoint(pointer.clientX, pointer.clientY);
  const [card, row] = [under?.closest(".route"), under?.closest(".stop")];
  if (card?.dataset.salesman === "none")
    return { salesman: null, position: null, element: card, mark: "target" };
  const onMap = under === map.canvas ? map.cityAt(pointer, (other) => other !== city) : null;
  const other = row ? Number(row.dataset.city) : onMap;
  const salesman = card ? Number(card.dataset.salesman) : placeOf(other).salesman;
  if (salesman === null || other === city || plan.absent.includes(salesman)) return null;
  if (!row) return { salesman, position: null, element: card, mark: "target" };
  const { top, height } = row.getBoundingClientRect();
  const isAfter = pointer.clientY > top + height / 2;
  const position =
    plan.routes[salesman].cities.filter((own) => own !== city).indexOf(other) + Number(isAfter);
  return { salesman, position, element: row, mark: isAfter ? "drop-after" : "drop-before" };
}

// On a wide screen the lists scroll, and on a narrow one the whole page does.
function scrollAtEdge({ clientX, clientY }) {
  const board = byId("board");
  const isOwn = board.scrollHeight > board.clientHeight;
  const { left, top, bottom } = board.getBoundingClientRect();
  const [upper, lower] = isOwn ? [top, bottom] : [0, byId("selection").getBoundingClientRect().top];
  const direction = Number(clientY > lower - EDGE) - Number(clientY < upper + EDGE);
  if (!direction || clientX < left) return false;
  (isOwn ? board : window).scrollBy(0, direction * SCROLL_STEP);
  return true;
}
