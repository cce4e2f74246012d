// A briefing in a frame. New figures replace only the slides that changed, so the reader keeps their place.

function renew(frame) {
  const page = frame.contentDocument;
  if (!frame.contentWindow?.move) return; // Still loading, after which this runs again.
  const fresh = [...new DOMParser().parseFromString(frame.latest, "text/html").querySelectorAll("section")];
  const old = [...page.querySelectorAll("section")];
  fresh.forEach((slide, number) => {
    if (!old[number]) page.querySelector("nav").before(slide);
    else if (old[number].innerHTML !== slide.innerHTML) old[number].replaceWith(slide);
  });
  old.slice(fresh.length).forEach((slide) => slide.remove());
  frame.contentWindow.move(0);
}

export default ({ data, parentElement }) => {
  let frame = parentElement.querySelector("iframe");
  if (!frame) {
    frame = Object.assign(document.createElement("iframe"), { title: "Briefing", allow: "fullscreen", srcdoc: data.page });
    frame.onload = () => renew(frame);
    parentElement.append(frame);
  }
  frame.latest = data.page;
  renew(frame);
};
