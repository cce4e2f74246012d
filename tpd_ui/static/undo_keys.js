// Ctrl+Z and Ctrl+Shift+Z press Undo and Redo. A button's own shortcut would also take them from someone typing.

export default () => {
  const ended = new AbortController();
  const listen = (type, listener) => document.addEventListener(type, listener, { capture: true, signal: ended.signal });
  let typedIn = null;
  listen("input", ({ target }) => (typedIn = target.matches("[type=checkbox], [type=radio], [type=range]") ? null : target));
  for (const type of ["focusout", "click"]) listen(type, () => (typedIn = null));
  listen("keydown", (event) => {
    if (event.key === "Enter") typedIn = null;
    // On a Cyrillic or Arabic keyboard, the key has another letter.
    const isZ = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() === "z" : event.code === "KeyZ";
    if (!isZ || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    if (event.target === typedIn || event.target.closest?.("textarea, .gdg-input, [data-testid=stDialog]")) return;
    event.preventDefault();
    document.querySelector(`.st-key-${event.shiftKey ? "Redo" : "Undo"} button`)?.click();
  });
  return () => ended.abort();
};
