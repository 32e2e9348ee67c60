// A scene in the terms of plotly.js: its traces, and the shapes and images behind them.

/** Pixels for each point of a printed figure's pens and markers. */
const MAGNIFIED = 1.9;

const SYMBOLS = { 3: "triangle-up", 4: "diamond", 5: "pentagon", 6: "hexagon" };

/** What is no number is a gap. */
const coordinates = part => ({
  x: part.x.map(value => Number.isFinite(value) ? value : null),
  y: part.y.map(value => Number.isFinite(value) ? value : null),
});

const named = runs => ({ name: letteringMarkup(runs), showlegend: runs.length > 0 });

/** What stands before the name of a shade. */
const numberOf = shade => shade.number ? `(${shade.number}) ` : "";

const dashesOf = stroke => stroke.dashes.map(length => (length * MAGNIFIED).toFixed(1));

const lineTrace = stroke => ({
  ...coordinates(stroke), ...named(stroke.name), mode: "lines",
  line: { color: stroke.colour, width: stroke.width * MAGNIFIED, dash: dashesOf(stroke).map(n => `${n}px`).join(",") || "solid" },
});

const dotTrace = dots => ({
  ...coordinates(dots), ...named(dots.name), mode: "markers",
  marker: {
    symbol: SYMBOLS[dots.corners] ?? "circle", angle: dots.turn, size: 2.4 * dots.radius * MAGNIFIED,
    color: dots.fill, line: { color: dots.edge, width: 1 },
  },
});

const cloudTrace = cloud =>
  ({ ...coordinates(cloud), ...named(cloud.name), mode: "markers", marker: { color: cloud.colour, size: 2 } });

/** An arrowhead on the longest step of a line's first half, where it is straightest. */
function arrowTrace(stroke, scene) {
  const change = (axis, k) => (stroke[axis][k + 1] - stroke[axis][k]) / (scene[axis].limits[1] - scene[axis].limits[0]);
  const length = k => Math.hypot(change("x", k), change("y", k)) || 0;
  let i = 0;
  for (let k = 1; k < stroke.x.length / 2; k++) if (length(k) > length(i)) i = k;
  const step = { x: stroke.x.slice(i, i + 2), y: stroke.y.slice(i, i + 2) };
  return {
    ...coordinates(step), mode: "markers", showlegend: false,
    marker: { symbol: "arrow", angleref: "previous", size: [0, 11], color: stroke.colour, opacity: 1, line: { width: 0 } },
  };
}

/** A trace with no point, which brings the colour bar. */
const barTrace = bar => ({
  x: [null], y: [null], mode: "markers", showlegend: false,
  marker: {
    color: [bar.limits[0]], cmin: bar.limits[0], cmax: bar.limits[1], showscale: true,
    colorscale: bar.colours.map((colour, i) => [i / (bar.colours.length - 1), `rgb(${colour})`]),
    colorbar: { title: { text: letteringMarkup(bar.title), side: "right" }, thickness: 9, outlinewidth: 0, xpad: 2, ypad: 0 },
  },
});

const tracesOf = scene => [
  ...scene.cloud ? [cloudTrace(scene.cloud)] : [],
  ...scene.strokes.filter(stroke => stroke.note).map(lineTrace),
  ...scene.strokes.filter(stroke => !stroke.note).map(lineTrace),
  ...scene.strokes.filter(stroke => stroke.arrow).map(stroke => arrowTrace(stroke, scene)),
  ...scene.dots.map(dotTrace),
  ...scene.bar ? [barTrace(scene.bar)] : [],
];

/** One path for all the polygons of a shade, so that no seam shows between them. No corner lies below the floors. */
function shapeOf(shade, floors) {
  const corners = ({ x, y }) => x.map((_, i) => `${Math.max(x[i], floors.x)},${Math.max(y[i], floors.y)}`).join("L");
  return {
    type: "path", layer: "below", fillcolor: shade.colour, fillrule: "nonzero", line: { width: 0 }, showlegend: true,
    name: numberOf(shade) + letteringMarkup(shade.name),
    path: shade.polygons.map(polygon => `M${corners(polygon)}Z`).join(""),
  };
}

/** The heat map. Its levels run upwards and then across, and its outer cells are centred on the limits. */
function heatImage({ bar, x, y }) {
  const levels = bytesOf(bar.levels), rows = bar.rows, columns = levels.length / rows;
  const canvas = make("canvas", { width: columns, height: rows }), image = new ImageData(columns, rows);
  levels.forEach((level, i) => {
    const place = level / 255 * (bar.colours.length - 1), stop = Math.min(Math.floor(place), bar.colours.length - 2);
    const colour = bar.colours[stop].map((low, k) => low + (place - stop) * (bar.colours[stop + 1][k] - low));
    image.data.set([...colour, 255], 4 * ((rows - 1 - i % rows) * columns + Math.floor(i / rows)));
  });
  canvas.getContext("2d").putImageData(image, 0, 0);
  const width = (x.limits[1] - x.limits[0]) / (columns - 1), height = (y.limits[1] - y.limits[0]) / (rows - 1);
  return {
    source: canvas.toDataURL(), xref: "x", yref: "y", layer: "below", sizing: "stretch",
    x: x.limits[0] - width / 2, y: y.limits[1] + height / 2, sizex: width * columns, sizey: height * rows,
  };
}
