// Where names go. report/drawing/labels.py does the same for exported pictures.
// A box is its centre with half its width and height, in pixels.

const FONT_FAMILY = '"Source Sans", Arial, Helvetica, sans-serif';
const FONT_SIZE = 12;
const MOST_LABELS = 80;
const AREA_A_LABEL_IN_A_CROWD = 12000;
const ALWAYS_LABELLED = 12;
const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0], [0.6, 1], [-0.6, 1], [0.6, -1], [-0.6, -1]];
const BETWEEN_LABELS = 5;
const OUTLINE = 0.8;
const RING = 4;

function labelFont(bold) {
  return `${bold ? 600 : 400} ${FONT_SIZE}px ${FONT_FAMILY}`;
}

function isFree(box, others) {
  return !others.some((other) => Math.abs(other.x - box.x) < other.w + box.w && Math.abs(other.y - box.y) < other.h + box.h);
}

// Label `dots` in their order, each on a side where the label covers nothing. In a crowd, only the outskirts
// have such room. So there the first few alone are labelled, and their labels may cover the others.
function placeLabels(dots, { width, height }, covered, context) {
  const inView = ({ x, y, w, h }) => x >= w && y >= h && x + w <= width && y + h <= height;
  const seen = dots.filter(inView);
  const isCrowd = seen.length > MOST_LABELS;
  const leading = isCrowd ? seen.slice(0, Math.min(MOST_LABELS, (width * height) / AREA_A_LABEL_IN_A_CROWD)) : seen;
  const plot = dots.filter((dot) => dot.inPlot).slice(0, 50);
  const labels = [];
  leading.forEach((dot, rank) => {
    const isOwed = rank < ALWAYS_LABELLED && (isCrowd || dot.inPlot || dot.isChosen);
    const bold = dot.inPlot || dot.isChosen || (isOwed && !plot.length);
    const text = shortened(dot.label, 28);
    context.font = labelFont(bold);
    const [w, h, away] = [context.measureText(text).width / 2 + 1, 6.5, dot.w + 1.5 + (dot.isChosen ? RING + 1 : 0)];
    // A plotter's label goes away from the plot's own ties.
    const towardsPlot = ([x, y]) => plot.reduce((sum, other) => sum + x * (other.x - dot.x) + y * (other.y - dot.y), 0);
    const boxes = (dot.inPlot ? [...SIDES].sort((a, b) => towardsPlot(a) - towardsPlot(b)) : SIDES)
      .map(([x, y]) => ({ x: dot.x + x * (w + away), y: dot.y + y * (h + away), w, h }))
      .filter((box) => inView(box) && isFree({ ...box, w: w + BETWEEN_LABELS }, labels) && isFree(box, covered));
    const avoided = [seen, leading, ...(isOwed || rank < 5 ? [seen.slice(0, ALWAYS_LABELLED), []] : [])];
    const box = avoided.reduce((found, people) => found ?? boxes.find((each) => isFree(each, people)), undefined);
    if (box) labels.push({ ...box, text, bold, isMuted: plot.length > 0 && !bold });
  });
  return labels;
}

// What goes over vis-network's own picture: the leading people again, so that they are on top, rings and names.
function drawOverlay(context, dots, labels, theme) {
  const circle = ({ x, y }, radius) => {
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
  };
  for (const dot of dots.slice(0, MOST_LABELS).reverse()) {
    circle(dot, dot.w);
    Object.assign(context, { fillStyle: dot.fill, strokeStyle: dot.outline, lineWidth: OUTLINE }).fill();
    context.stroke();
  }
  Object.assign(context, { strokeStyle: theme.ink, lineWidth: 2 });
  for (const dot of dots.filter(({ isChosen }) => isChosen)) {
    circle(dot, dot.w + RING);
    context.stroke();
  }
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", strokeStyle: theme.paper, lineWidth: 3 });
  for (const { x, y, text, bold, isMuted } of labels) {
    Object.assign(context, { font: labelFont(bold), fillStyle: isMuted ? theme.muted : theme.ink });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}
