// The page's half of state/session.py: the cookies, the warning on closing, and noticing that it is out of date.

// The longest that browsers allow. It outlasts the copies, so that an expired one is reported.
const LIFETIME = 400 * 24 * 3600;

function read(name) {
  return document.cookie.split("; ").find((cookie) => cookie.startsWith(`${name}=`))?.slice(name.length + 1);
}

function write({ name, value, lasts }) {
  const age = lasts ? `; Max-Age=${LIFETIME}` : "";
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${name}=${value}; SameSite=Strict; Path=/${age}${secure}`;
}

function keepCookies({ data: { key, bookmark, refused }, setStateValue, setTriggerValue }) {
  const held = read(key.name);
  // Writing over a key would lose every copy that it opens.
  if (held !== key.value && /^[0-9a-f]{64}$/.test(held)) {
    setTriggerValue("held", { key: held, bookmark: read(bookmark.name) });
    return;
  }
  write(key);
  write(bookmark);
  if ((read(key.name) !== key.value) !== refused) setStateValue("refused", !refused);
}

function watch() {
  const page = { tabs: new BroadcastChannel("tpd-revisions"), newest: 0 };
  const redraw = () => page.latest.setTriggerValue("outdated", Date.now());
  // A tab that another has left behind catches up once it is in sight. Until then the server refuses its changes.
  const catchUp = () => !document.hidden && page.newest > page.latest.data.revision && redraw();
  page.tabs.onmessage = ({ data: revision }) => {
    if (revision <= page.newest) return;
    page.newest = revision;
    catchUp();
  };
  document.addEventListener("visibilitychange", catchUp);
  addEventListener("beforeunload", (event) => page.latest.data.warn && event.preventDefault());
  // An idle page reconnects without asking to be drawn, and would go on showing what the server has lost.
  const app = document.querySelector(".stApp");
  new MutationObserver(() => {
    if (app.dataset.testConnectionState === "CONNECTED") redraw();
  }).observe(app, { attributeFilter: ["data-test-connection-state"] });
  return page;
}

export default (component) => {
  const page = (globalThis.tpdPage ??= watch());
  page.latest = component;
  if (component.data.reload) return location.reload();
  keepCookies(component);
  page.tabs.postMessage(component.data.revision);
};
