// The labels of points and the numbers of regions, placed anew for each zoom so that they do not cover each other.

const CORNERS = [[1, -1, "top right"], [-1, -1, "top left"], [1, 1, "bottom right"], [-1, 1, "bottom left"]];

/** In pixels. The width is that of a letter. */
const LABEL = { width: 8, height: 14, gap: 5 };

/** A trace of text. A label takes the corner with the least of lines in it. With no room, it waits for the reader to zoom in. */
function labelTrace(scene, pixelOf, frame) {
  const trace = { x: [], y: [], text: [], textposition: [] }, taken = [];
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const isFree = box => box.left >= 0 && box.top >= 0 && box.right <= frame.width && box.bottom <= frame.height
    && !taken.some(other => overlap(box, other));
  let lines = null;
  function place(x, y, text, corners) {
    const at = pixelOf(x, y), width = LABEL.width * text.length;
    const boxes = corners.map(([across, down, position]) => {
      const left = at.x + across * (LABEL.gap + width / 2) - width / 2;
      const top = at.y + down * (LABEL.gap + LABEL.height / 2) - LABEL.height / 2;
      return { left, top, right: left + width, bottom: top + LABEL.height, position };
    }).filter(isFree);
    if (boxes.length === 0) return;
    lines ??= scene.strokes.map(stroke => stroke.x.map((across, i) => pixelOf(across, stroke.y[i])));
    const [best] = boxes.map(box => ({ box, count: crossings(lines, box) })).sort((a, b) => a.count - b.count);
    taken.push(best.box);
    trace.x.push(x);
    trace.y.push(y);
    trace.text.push(escaped(text));
    trace.textposition.push(best.box.position);
  }

  for (const shade of scene.shades.filter(shade => shade.number))
    place(...shade.inside, `(${shade.number})`, [[0, 0, "middle center"], ...CORNERS]);
  for (const dots of scene.dots)
    dots.labels.forEach((label, i) => label && place(dots.x[i], dots.y[i], label, CORNERS));

  // The text keeps clear of a marker of this size, which is not seen.
  return { ...trace, mode: "markers+text", marker: { size: 8, opacity: 0 }, showlegend: false };
}

/** How many steps of the lines may pass through a box. */
function crossings(lines, { left, right, top, bottom }) {
  let count = 0;
  for (const line of lines)
    for (let i = 1; i < line.length; i++) {
      const a = line[i - 1], b = line[i];
      const isAbreast = Math.max(a.x, b.x) > left && Math.min(a.x, b.x) < right;
      if (isAbreast && Math.max(a.y, b.y) > top && Math.min(a.y, b.y) < bottom) count++;
    }
  return count;
}
