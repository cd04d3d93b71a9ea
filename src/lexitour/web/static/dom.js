// Builds elements. Text only ever becomes a text node, so no name is taken for markup.

export const byId = (id) => document.getElementById(id);

// `kind` is a tag with any classes, as in "li.stop". Children that are false or null are left out.
export function make(kind, properties = {}, ...children) {
  const [tag, ...classes] = kind.split(".");
  const { dataset, ...others } = properties;
  const element = Object.assign(document.createElement(tag), others);
  element.classList.add(...classes);
  Object.assign(element.dataset, dataset);
  fill(element, ...children);
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat().filter(Boolean));
}

export const button = (label, onclick, kind = "") =>
  make(`button${kind}`, { type: "button", onclick }, label);

export const option = (value, label) => make("option", { value }, label);

export const counted = (count, one, many = `${one}s`) =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

// Writes a cost with the digits that the server's own texts have.
export function amount(cost, unit) {
  const decimals = Number.isInteger(cost) ? 0 : 1;
  const digits =
    Math.abs(cost) < 10
      ? { maximumSignificantDigits: 3 }
      : { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return [cost.toLocaleString("en", digits), unit].filter(Boolean).join(" ");
}
