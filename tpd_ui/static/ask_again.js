// Asks the server again after a quiet moment. A fragment's request that meets one for another page takes its
// place, and leaves that page blank, so this waits until no run is going and the analyst's hands are still.

const QUIET_MILLISECONDS = 1500;

export default ({ data, setTriggerValue }) => {
  globalThis.tpdAskingAgain?.abort();
  if (!data.waiting) return;
  const asking = (globalThis.tpdAskingAgain = new AbortController());
  let timer;
  const wait = () => {
    clearTimeout(timer);
    timer = setTimeout(ask, QUIET_MILLISECONDS);
  };
  const ask = () => {
    if (!document.querySelector('[data-test-script-state="notRunning"]')) return wait();
    asking.abort();
    setTriggerValue("asked", data.waiting);
  };
  for (const event of ["click", "keydown", "popstate"]) addEventListener(event, wait, { capture: true, signal: asking.signal });
  asking.signal.addEventListener("abort", () => clearTimeout(timer));
  wait();
  return () => asking.abort();
};
