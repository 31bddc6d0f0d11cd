// Whatever comes from the server enters the page as a text node, so it stays text.

const byId = id => document.getElementById(id);

// A text that has not changed is left alone, so that a reader can select it.
function show(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

// element("span.pill.ok", "Running"): a tag with its classes, then texts and other elements.
function element(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  made.append(...content);
  return made;
}

function button(label, onClick) {
  return Object.assign(element("button", label), { type: "button", onclick: onClick });
}

// field("Volume", "input", {name: "mw", type: "number"}) for the form of a command.
function field(label, tag, properties, ...content) {
  return element("label", label, Object.assign(element(tag, ...content), properties));
}

// Like show, it changes nothing if all would look the same, so that a button is not replaced under a finger.
function showChildren(id, children) {
  const markup = list => [...list].map(child => child.outerHTML).join("");
  if (markup(byId(id).children) !== markup(children)) byId(id).replaceChildren(...children);
}

// Each row is a list of cells, and each cell is a text, an element or a list of those.
function showRows(id, rows) {
  showChildren(id, rows.map(cells => element("tr", ...cells.map(cell => element("td", ...[cell].flat())))));
}

