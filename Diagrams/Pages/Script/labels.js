// The labels of points and the numbers of regions, placed anew for each zoom so that they do not cover each other.

const CORNERS = [[1, -1, "top right"], [-1, -1, "top left"], [1, 1, "bottom right"], [-1, 1, "bottom left"]];

/** In pixels. The width is that of a letter. */
const LABEL = { width: 8, height: 14, gap: 5 };

/** A trace of text. A label with no free corner is left out until the reader zooms in. */
function labelTrace(scene, pixelOf, frame) {
  const trace = { x: [], y: [], text: [], textposition: [], mode: "text", showlegend: false };
  const taken = [];
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  function place(x, y, text, corners) {
    const at = pixelOf(x, y), width = LABEL.width * text.length;
    for (const [across, down, position] of corners) {
      const left = at.x + across * (LABEL.gap + width / 2) - width / 2;
      const top = at.y + down * (LABEL.gap + LABEL.height / 2) - LABEL.height / 2;
      const box = { left, top, right: left + width, bottom: top + LABEL.height };
      const isInside = box.left >= 0 && box.top >= 0 && box.right <= frame.width && box.bottom <= frame.height;
      if (!isInside || taken.some(other => overlap(box, other))) continue;
      taken.push(box);
      trace.x.push(x);
      trace.y.push(y);
      trace.text.push(escaped(text));
      trace.textposition.push(position);
      return;
    }
  }

  for (const shade of scene.shades.filter(shade => shade.number))
    place(...shade.inside, `(${shade.number})`, [[0, 0, "middle center"], ...CORNERS]);
  for (const dots of scene.dots)
    dots.labels.forEach((label, i) => label && place(dots.x[i], dots.y[i], label, CORNERS));

  // The text keeps clear of a marker of this size, which is not seen.
  return { ...trace, mode: "markers+text", marker: { size: 8, opacity: 0 } };
}
