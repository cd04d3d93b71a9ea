// What the page shows. The server holds the desk, and this is a copy that each change brings up to date.
import { fetchJson, hasToken, Refusal } from "./server.js";

const MILLISECONDS_BETWEEN_LOOKS = 200;

export const store = {
  desk: null,
  reading: null,
  live: null, // the result so far of a running search
  needsToken: false,
  trouble: null,
  pending: 0,
  view: sessionStorage.getItem("view") ?? "plan",
  selected: null,
  lastMove: null,
};

const listeners = [];
let queue = Promise.resolve();
let followed = null;

export const onChange = (listener) => listeners.push(listener);

export function update(changes = {}) {
  Object.assign(store, changes);
  sessionStorage.setItem("view", store.view);
  for (const listener of listeners) listener();
}

// Actions run one after another, so that each starts from what the one before it left.
export function act(action) {
  update({ pending: store.pending + 1, trouble: null });
  queue = queue
    .then(action)
    .catch(showFailure)
    .finally(() => update({ pending: store.pending - 1 }));
  return queue;
}

export async function change(method, path, body, query = {}) {
  const parameters = new URLSearchParams({ ...query, revision: store.desk.revision });
  await adopt(await fetchJson(method, `desk${path}?${parameters}`, body));
}

export async function refresh() {
  if (!hasToken()) throw new Refusal(401, "");
  await adopt(await fetchJson("GET", "desk"));
}

async function adopt(desk) {
  const reading = desk.reading === store.reading?.id ? store.reading : await fetchJson("GET", "desk/reading");
  // Another window has changed the desk between the two requests.
  if (reading.id !== desk.reading) return refresh();
  update({
    desk,
    reading,
    needsToken: false,
    lastMove: null,
    live: desk.solve === followed ? store.live : null,
    selected: reading === store.reading ? store.selected : null,
    trouble: desk.revision !== store.desk?.revision && desk.failure ? desk.failure : store.trouble,
  });
  if (desk.solve && desk.solve !== followed) follow(desk.solve);
}

async function follow(id) {
  followed = id;
  while (store.desk.solve === id) {
    try {
      const { state, result } = await fetchJson("GET", `solves/${id}`);
      if (state === "done" || state === "failed") await act(refresh);
      else if (store.desk.solve === id) update({ live: result });
    } catch (error) {
      await (error.status === 404 ? act(refresh) : showFailure(error));
      if (store.needsToken) break;
    }
    await new Promise((resume) => setTimeout(resume, MILLISECONDS_BETWEEN_LOOKS));
  }
  if (followed === id) followed = null;
}

async function showFailure(error) {
  if (error.status === 401)
    return update({ needsToken: true, trouble: hasToken() ? "That is not this server's token." : null });
  if (!(error instanceof Refusal)) reportError(error);
  if (error.status === 409) await refresh().catch(() => null);
  update({ trouble: error.message });
}
