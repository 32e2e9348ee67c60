// One scene on the screen, with its key: drawing, zooming, and the way between pixels and values.

const AXES = ["x", "y"];

class Plot {
  area = make("div", { class: "plot" });
  key = make("ul", { class: "key" });
  scene = null;

  /** The limits that the reader has chosen, or null. On a logarithmic axis they are exponents, as in plotly.js. */
  zoom = null;
  log = { x: false, y: false };

  /** Is told when the reader has changed the limits. */
  onZoom = () => {};

  #isLarge;
  #behind = null;
  #ring = { x: [], y: [] };
  #labels = "";

  /** A large plot takes the wheel and the fingers. A small one leaves them to scroll the page. */
  constructor(isLarge) {
    this.#isLarge = isLarge;
    let size = "";
    new ResizeObserver(() => {
      const before = size;
      size = `${this.area.clientWidth} ${this.area.clientHeight}`;
      if (this.scene && this.area.clientWidth > 0 && before !== "" && size !== before) this.#draw();
    }).observe(this.area);
  }

  /** The scene behind, if any, is drawn faintly and keeps its limits while a new one grows over it. */
  show(scene, { behind = null, ring = { x: [], y: [] } } = {}) {
    [this.scene, this.#behind, this.#ring] = [scene, behind, ring];
    this.key.replaceChildren(...keyItems(behind ?? scene));
    this.area.setAttribute("aria-label", `${plainText(scene.y.title)} against ${plainText(scene.x.title)}`);
    this.#draw();
  }

  get isOverAnother() {
    return this.#behind !== null;
  }

  /** Draws a ring round each of these points. */
  mark(ring) {
    this.#ring = ring;
    Plotly.restyle(this.area, { x: [ring.x], y: [ring.y] }, [this.area.data.length - 1]);
  }

  /** The limits that are shown. */
  limits(axis) {
    return this.zoom?.[axis] ?? this.#fitted(axis);
  }

  /** Makes the view so many times as large about its middle, and moves it by shares of its size. */
  move(factor, shift = { x: 0, y: 0 }) {
    this.zoomTo(Object.fromEntries(AXES.map(axis => {
      const [low, high] = this.limits(axis), middle = (low + high) / 2 + shift[axis] * (high - low);
      return [axis, [middle - factor * (high - low) / 2, middle + factor * (high - low) / 2]];
    })));
  }

  zoomTo(zoom) {
    this.zoom = zoom;
    this.#draw();
    this.onZoom();
  }

  /** The frame, in the window's pixels. */
  get frame() {
    return find(".nsewdrag", this.area)?.getBoundingClientRect() ?? this.area.getBoundingClientRect();
  }

  /** A function from values to pixels, counted from the frame's upper left corner. */
  get pixelOf() {
    const { width, height } = this.frame, [x, y] = AXES.map(axis => this.limits(axis));
    const share = (value, isLog, [low, high]) => ((isLog ? Math.log10(value) : value) - low) / (high - low);
    return (across, up) => ({ x: width * share(across, this.log.x, x), y: height * (1 - share(up, this.log.y, y)) });
  }

  /** The value at a share of an axis, with no more digits than the screen can tell apart. */
  valueAt(axis, share) {
    const [low, high] = this.limits(axis), value = low + share * (high - low);
    const size = this.log[axis] ? 1 : Math.abs(value), digits = Math.ceil(Math.log10(size / (high - low))) + 3;
    return digits < 1 && !this.log[axis] ? 0 : rounded(this.log[axis] ? 10 ** value : value, Math.min(Math.max(digits, 3), 17));
  }

  /** Downloads what is shown, with its key and without its rings, as "svg" or "png". */
  async save(name, format) {
    const layout = { ...this.#layout(), showlegend: true, margin: { l: 70, r: 20, t: 20, b: 55 }, font: { size: 15 } };
    const size = { width: this.key.children.length > 0 ? 1000 : 760, height: 560, scale: format === "png" ? 3 : 1 };
    const data = await Plotly.toImage({ data: this.area.data.slice(0, -1), layout }, { format, ...size, imageDataOnly: true });
    download(`${name}.${format}`, format === "png" ? bytesOf(data) : data);
  }

  #draw() {
    const isNew = !this.area.data;
    const faint = this.#behind?.strokes.map(stroke => ({ ...lineTrace(stroke), opacity: 0.18, showlegend: false })) ?? [];
    const labels = labelTrace(this.scene, this.pixelOf, this.frame);
    const ring = {
      ...this.#ring, mode: "markers", showlegend: false,
      marker: { symbol: "circle-open", size: 19, color: "#d55e00", line: { width: 2.5 } },
    };
    this.#labels = JSON.stringify(labels);
    const size = { width: this.area.clientWidth, height: this.area.clientHeight };
    Plotly.react(this.area, [...faint, ...tracesOf(this.scene), labels, ring], { ...this.#layout(), ...size }, {
      displayModeBar: false, showTips: false, typesetMath: false, showAxisRangeEntryBoxes: false,
      scrollZoom: this.#isLarge, doubleClick: this.#isLarge ? false : "reset",
    });
    if (isNew) this.area.on("plotly_relayout", () => this.#followReader());
    this.#placeLabels();
  }

  #followReader() {
    if (!this.#isLarge) return;
    this.zoom = Object.fromEntries(AXES.map(axis => [axis, [...this.area.layout[`${axis}axis`].range]]));
    this.#placeLabels();
    this.onZoom();
  }

  // The frame is known only once it is drawn.
  #placeLabels() {
    const labels = labelTrace(this.scene, this.pixelOf, this.frame), { x, y, text, textposition } = labels;
    if (JSON.stringify(labels) === this.#labels) return;
    this.#labels = JSON.stringify(labels);
    Plotly.restyle(this.area, { x: [x], y: [y], text: [text], textposition: [textposition] }, [this.area.data.length - 2]);
  }

  #layout() {
    const scene = this.scene, canDrag = this.#isLarge || matchMedia("(hover: hover)").matches;
    const axis = name => ({
      title: { text: letteringMarkup(scene[name].title), standoff: 5 }, range: [...this.limits(name)],
      type: this.log[name] ? "log" : "linear", exponentformat: "power", minorloglabels: "complete",
      automargin: true, fixedrange: !canDrag,
      showgrid: false, zeroline: scene[name].marksZero, zerolinecolor: "#aaa", showline: true, mirror: true, ticks: "inside",
    });
    const floor = name => this.log[name] ? 10 ** (this.#fitted(name)[0] - 1) : -Infinity;
    return {
      xaxis: axis("x"), yaxis: { ...axis("y"), ...scene.equal && { scaleanchor: "x" } },
      margin: this.#isLarge ? { l: 56, r: 10, t: 8, b: 42 } : { l: 50, r: 8, t: 3, b: 36 },
      font: { family: "Arial, Helvetica, sans-serif", size: this.#isLarge ? 13 : 11, color: "#1c2329" },
      showlegend: false, hovermode: false, dragmode: canDrag && "zoom",
      shapes: scene.shades.map(shade => shapeOf(shade, { x: floor("x"), y: floor("y") })),
      images: scene.bar?.levels ? [heatImage(scene)] : [],
    };
  }

  #fitted(axis) {
    const scenes = [this.scene, this.#behind].filter(Boolean);
    const low = Math.min(...scenes.map(scene => scene[axis].limits[0]));
    const high = Math.max(...scenes.map(scene => scene[axis].limits[1]));
    if (!this.log[axis]) return [low, high];
    if (low > 0) return [Math.log10(low), Math.log10(high)];
    if (!(high > 0)) return [-1, 1];
    const values = scenes.flatMap(scene => [...scene.strokes, ...scene.dots].flatMap(part => part[axis]));
    const least = values.reduce((least, value) => value > this.scene[axis].noise ? Math.min(least, value) : least, high / 1.01);
    const [bottom, top] = [Math.log10(least), Math.log10(high)];
    return [bottom - 0.04 * (top - bottom), top + 0.04 * (top - bottom)];
  }
}
