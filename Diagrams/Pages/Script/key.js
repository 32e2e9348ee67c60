// The key of a scene, as a list that wraps at any width.

function keyItems(scene) {
  const item = (width, sample, ...text) =>
    make("li", {}, make("svg:svg", { width, height: 14, "aria-hidden": "true" }, sample), ...text);
  const line = stroke => make("svg:path", {
    d: "M0,7H34", stroke: stroke.colour, "stroke-width": stroke.width * MAGNIFIED, "stroke-dasharray": dashesOf(stroke).join(" "),
  });
  const swatch = shade => make("svg:rect", { x: 1, y: 1, width: 16, height: 12, fill: shade.colour, stroke: "#999" });
  const hasName = part => part.name.length > 0;
  const notes = new Set(scene.strokes.map(stroke => stroke.note).filter(Boolean));
  return [
    ...scene.strokes.filter(hasName).map(stroke => item(34, line(stroke), ...letteringNodes(stroke.name))),
    ...[...notes].map(note => make("li", {}, note)),
    ...scene.cloud ? [item(14, markerSample({ radius: 0.6, fill: scene.cloud.colour }), plainText(scene.cloud.name))] : [],
    ...scene.dots.filter(hasName).map(dots => item(14, markerSample(dots), ...letteringNodes(dots.name))),
    ...scene.remark.length > 0 ? [make("li", {}, ...letteringNodes(scene.remark))] : [],
    ...scene.shades.map(shade => item(18, swatch(shade), numberOf(shade), ...letteringNodes(shade.name))),
  ];
}

function markerSample({ corners, turn, radius, fill, edge }) {
  const style = { fill, stroke: edge ?? "none" }, reach = 2.3 * radius;
  if (!corners) return make("svg:circle", { cx: 7, cy: 7, r: reach, ...style });
  const angles = Array.from({ length: corners }, (_, k) => (turn / 360 + k / corners) * 2 * Math.PI);
  const points = angles.map(angle => `${7 + 1.3 * reach * Math.sin(angle)},${7 - 1.3 * reach * Math.cos(angle)}`);
  return make("svg:polygon", { points: points.join(" "), ...style });
}
