// The graph as it is seen, as an SVG or a PNG file.

const PNG_PIXELS_A_PIXEL = 2;
const NOT_IN_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]|\p{Surrogate}/gu;

function svgElement(tag, attributes, children = []) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, typeof value === "number" ? +value.toFixed(2) : value);
  made.append(...children);
  return made;
}

// The reader's font may be another, so each text is held to the width that it has on screen.
function svgText({ x, y, w, text, bold }, fill, paper) {
  return svgElement("text", {
    x, y: y + 0.35 * FONT_SIZE, fill, textLength: 2 * w, lengthAdjust: "spacingAndGlyphs", "font-weight": bold ? 600 : 400,
    stroke: paper, "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke",
  }, [text.replace(NOT_IN_XML, "\ufffd")]);
}

function legendShapes(graph) {
  const { ink, muted, paper } = graph.theme;
  return [...graph.root.querySelectorAll(".tpd-legend :is(bdi, i), .tpd-hidden bdi")].flatMap((part, number) => {
    const box = graph.boxOf(part);
    const colours = part.dataset.colours?.split(",");
    if (!colours) return svgText({ ...box, text: part.textContent, bold: part.closest("b") }, part.closest("small") ? muted : ink, paper);
    if (colours.length === 1) return svgElement("circle", { cx: box.x, cy: box.y, r: box.w - 0.5, fill: colours[0], stroke: muted });
    const stops = colours.map((colour, at) => svgElement("stop", { offset: at / (colours.length - 1), "stop-color": colour }));
    return [
      svgElement("linearGradient", { id: `ramp${number}` }, stops),
      svgElement("rect", { x: box.x - box.w, y: box.y - box.h, width: 2 * box.w, height: 2 * box.h, fill: `url(#ramp${number})` }),
    ];
  });
}

function svgOf(graph) {
  const { theme, camera, labels } = graph;
  const { clientWidth: width, clientHeight: height } = graph.root;
  const dots = graph.dots();
  const dotOf = new Map(dots.map((dot) => [dot.number, dot]));
  const ties = graph.shownTies().map(({ from, to, colour, thickness }) => {
    const [start, end] = [dotOf.get(from), dotOf.get(to)];
    return svgElement("line", { x1: start.x, y1: start.y, x2: end.x, y2: end.y, stroke: colour, "stroke-width": thickness });
  });
  const people = dots.reverse().flatMap(({ x: cx, y: cy, w: r, fill, outline, isChosen }) => [
    svgElement("circle", { cx, cy, r, fill, stroke: outline, "stroke-width": OUTLINE }),
    ...(isChosen ? [svgElement("circle", { cx, cy, r: r + RING, fill: "none", stroke: theme.ink, "stroke-width": 2 })] : []),
  ]);
  const names = labels.map((label) => svgText({ ...label, w: label.w - 1 }, label.isMuted ? theme.muted : theme.ink, theme.paper));
  const style = { "font-family": FONT_FAMILY, "font-size": FONT_SIZE, "text-anchor": "middle" };
  return new XMLSerializer().serializeToString(svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...style }, [
    svgElement("title", {}, [graph.look.title]),
    svgElement("rect", { width, height, fill: theme.paper }),
    svgElement("svg", { width: camera.width, height: camera.height }, [...ties, ...people, ...names]),
    ...legendShapes(graph),
  ]));
}

async function pngOf(svg) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const [width, height] = [PNG_PIXELS_A_PIXEL * image.width, PNG_PIXELS_A_PIXEL * image.height];
  const canvas = Object.assign(element("canvas"), { width, height });
  canvas.getContext("2d").drawImage(image, 0, 0, width, height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

async function savePicture(graph, ending) {
  const svg = new Blob([svgOf(graph)], { type: "image/svg+xml" });
  const href = URL.createObjectURL(ending === ".png" ? await pngOf(svg) : svg);
  Object.assign(element("a"), { href, download: graph.look.files[ending] }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
