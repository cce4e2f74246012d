// The files of this folder are joined into one module, in the order that graph_view.py gives.
// Names reach the page as text only: by textContent, append or fillText.

function element(tag, className = "", ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function button(text, name, onclick) {
  return Object.assign(element("button", "", text), { title: name, ariaLabel: name, onclick });
}

function percent(share) {
  if (share > 0 && share < 0.01) return "<1%";
  return share > 0.99 && share < 1 ? ">99%" : `${Math.round(100 * share)}%`;
}

function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

function shortened(text, most) {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}
