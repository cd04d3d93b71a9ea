// Requests to the server, with the token. It is kept for this tab, and taken out of the address.

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function takeToken(token = new URLSearchParams(location.hash.slice(1)).get("token")) {
  if (token === null) return;
  sessionStorage.setItem("token", token.replace(/[^!-~]/g, ""));
  history.replaceState(null, "", location.pathname);
}

export const hasToken = () => Boolean(sessionStorage.getItem("token"));

// A body that is no file is sent as JSON.
export async function request(method, path, body) {
  const headers = { Authorization: `Bearer ${sessionStorage.getItem("token")}` };
  const isJson = body !== undefined && !(body instanceof Blob);
  if (isJson) headers["Content-Type"] = "application/json";
  let response;
  try {
    response = await fetch(`api/${path}`, { method, headers, body: isJson ? JSON.stringify(body) : body });
  } catch {
    throw new Refusal(0, "The server does not answer. Is “lexitour serve” still running?");
  }
  if (response.ok) return response;
  const reply = await response.json().catch(() => ({}));
  throw new Refusal(response.status, reply.detail ?? `The server failed, with status ${response.status}.`);
}

export const fetchJson = async (...asked) => (await request(...asked)).json();
