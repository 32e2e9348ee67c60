// The large picture of a diagram or a chart: its axes, its zoom, and the choice of a point by pointer or by key.

/** A pointer that has moved by more pixels has dragged, and not clicked. */
const SLIP = 6;

const ARROWS = { ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: 1 }, ArrowDown: { x: 0, y: -1 } };

const FORMULA = "a formula…";

class Board {
  plot = new Plot(true);
  run = null;
  view = null;

  /** The number of the chosen point among the run's stations, or null. */
  station = null;

  /** Is told of a click: the values {x, y} there, and the nearest station. */
  onPlace = () => {};

  /** Are told when the picture or its limits have changed, and when the reader has chosen the axes {x, y}. */
  onView = () => {};
  onAxes = () => {};

  #source;
  #chosen;
  #selects = {};
  #formulas = {};
  #message = make("p", { class: "error", role: "alert", hidden: true });
  #hint = make("span");
  #asked = 0;

  /** The label and the place of the last choice, to find its like in a new run. */
  #choice = null;

  /** The source gives views and stations, and the panel `chosen` shows a station. */
  constructor(root, source, chosen) {
    [this.#source, this.#chosen] = [source, chosen];
    const { plot } = this, readout = make("output", { "aria-hidden": "true" });
    const save = format =>
      button(format.toUpperCase(), () => plot.save(source.name, format), `Download the figure as ${format.toUpperCase()}`);
    const keys = make("span", { class: "keys" }, " Keys: ← → choose, + − 0 zoom, Shift and arrows move.");
    root.append(
      make("div", { class: "row" }, this.#axisControls("x"), this.#axisControls("y"),
        make("span", { class: "group apart" },
          button("+", () => plot.move(0.5), "Zoom in"), button("−", () => plot.move(2), "Zoom out"),
          button("All", () => plot.zoomTo(null), "Show all"), save("svg"), save("png"))),
      this.#message, plot.area, plot.key, make("p", { class: "hint" }, make("span", {}, this.#hint, keys), readout));
    this.hint = "Click to see the nearest computed solution.";
    plot.onZoom = () => this.onView();
    plot.area.tabIndex = 0;
    plot.area.setAttribute("role", "application");
    plot.area.addEventListener("keydown", event => this.#press(event));
    plot.area.addEventListener("pointerdown", event => this.#awaitClick(event));
    plot.area.addEventListener("pointerleave", () => readout.value = "");
    plot.area.addEventListener("pointermove", event => {
      const place = this.#placeOf(event);
      readout.value = place ? `${place.x}, ${place.y}` : "";
    });
  }

  set hint(text) {
    this.#hint.textContent = `${text} Drag or scroll to zoom.`;
  }

  /** Shows a message above the picture, or with none, takes it away. */
  tell(message) {
    say(this.#message, message);
  }

  /** Shows a view of a run. On the same axes the zoom stays. */
  show(run, view) {
    if (this.view?.x !== view.x || this.view?.y !== view.y) {
      this.plot.zoom = null;
      if (this.#choice) this.#choice.place = null;
    }
    if (run !== this.run) this.station = null;
    [this.run, this.view] = [run, view];
    this.#offerAxes();
    this.plot.show(view.scene, { ring: this.#ring() });
    this.onView();
  }

  /** Shows the scene of an unfinished run over the last whole one. With none, goes back to that. */
  showDraft(draft) {
    const isAlike = this.view?.x === draft?.x && this.view?.y === draft?.y;
    if (draft) this.plot.show(draft.scene, { behind: isAlike ? this.view.scene : null });
    else if (this.view && this.plot.scene !== this.view.scene) this.show(this.run, this.view);
  }

  choose(station) {
    if (station === null || station < 0 || station >= this.run.stations) return;
    this.station = station;
    this.#choice = { label: this.run.points.find(point => point.station === station)?.label, place: this.chosenPlace };
    if (this.plot.scene === this.view.scene) this.plot.mark(this.#ring());
    return this.#chosen.show(this, station);
  }

  forgetChoice() {
    this.station = null;
    if (this.plot.scene) this.plot.mark(this.#ring());
  }

  /** Chooses the like of the last choice. At first, that is the last special point, or the middle of the run. */
  chooseAgain() {
    const { label, place } = this.#choice ?? {}, held = this.run.points.filter(point => point.station >= 0);
    const like = held.find(point => point.label === label)?.station ?? (place ? this.nearest(place) : null);
    return this.choose(like ?? held.at(-1)?.station ?? Math.floor(this.run.stations / 2));
  }

  /** The values {x, y} at which the chosen point is drawn, or null. */
  get chosenPlace() {
    const ring = this.#ring();
    return ring.x.length > 0 ? { x: ring.x[0], y: ring.y[0] } : null;
  }

  /** The value of a quantity at a place {x, y}, or undefined if it is on neither axis. */
  quantityAt(name, place) {
    return place[AXES.find(axis => this.view[axis] === name)];
  }

  /** The station that is drawn nearest to a place. A special point is preferred a little. */
  nearest(place) {
    const { station, x, y } = this.view.places, pixelOf = this.plot.pixelOf, at = pixelOf(place.x, place.y);
    const special = new Set(this.run.points.map(point => point.station));
    let best = { station: null, distance: Infinity };
    station.forEach((each, i) => {
      const other = pixelOf(x[i], y[i]), distance = Math.hypot(other.x - at.x, other.y - at.y) - (special.has(each) ? SLIP : 0);
      if (distance < best.distance) best = { station: each, distance };
    });
    return best.station;
  }

  #ring() {
    const { station, x, y } = this.view?.places ?? { x: [], y: [] }, isChosen = (_, i) => station[i] === this.station;
    return { x: x.filter(isChosen), y: y.filter(isChosen) };
  }

  #axisControls(axis) {
    const word = axis === "x" ? "Across" : "Up";
    const formula = this.#formulas[axis] = make("input", {
      hidden: true, "aria-label": `${word}: a formula`, onchange: () => this.#turnTo({ [axis]: formula.value }),
    });
    const select = this.#selects[axis] = make("select", {
      name: axis,
      onchange: () => {
        formula.hidden = select.value !== FORMULA;
        if (formula.hidden) this.#turnTo({ [axis]: select.value });
      },
    });
    const log = make("input", {
      type: "checkbox", name: `log-${axis}`, "aria-label": `${word}: logarithmic`,
      onchange: () => {
        this.plot.log[axis] = log.checked;
        if (this.view) this.plot.zoomTo(null);
      },
    });
    return make("span", { class: "group" }, make("label", {}, word, select), formula, make("label", {}, log, "log"));
  }

  #offerAxes() {
    for (const axis of AXES) {
      const offered = new Set([...this.#source.quantities(this.run, axis, this.view), this.view[axis]]);
      const values = [...offered, ...this.#source.takesFormulas ? [FORMULA] : []];
      fillSelect(this.#selects[axis], values, this.#formulas[axis].hidden ? this.view[axis] : FORMULA);
    }
  }

  async #turnTo(change) {
    const { run } = this, asked = ++this.#asked;
    if (!run) return;
    try {
      const view = await this.#source.view(run, { x: this.view.x, y: this.view.y, ...change });
      if (asked !== this.#asked) return;
      if (run !== this.run) return this.#turnTo(change);
      this.tell(null);
      this.onAxes({ x: view.x, y: view.y });
      this.show(run, view);
    } catch (fault) {
      this.tell(fault.message);
      this.#offerAxes();
    }
  }

  #placeOf(event) {
    if (!this.view || this.plot.scene !== this.view.scene && !this.plot.isOverAnother) return null;
    const { left, bottom, width, height } = this.plot.frame;
    const x = (event.clientX - left) / width, y = (bottom - event.clientY) / height;
    return x >= 0 && x <= 1 && y >= 0 && y <= 1 ? { x: this.plot.valueAt("x", x), y: this.plot.valueAt("y", y) } : null;
  }

  // plotly.js lays a cover over the page while a button is down, so the release is heard on the window.
  #awaitClick(down) {
    const place = this.#placeOf(down);
    if (!place || down.button !== 0) return;
    window.addEventListener("pointerup", up => {
      if (Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > SLIP) return;
      const station = this.nearest(place);
      this.plot.area.focus({ preventScroll: true, focusVisible: false });

      // After plotly.js has ended its own gesture.
      setTimeout(() => {
        this.choose(station);
        this.onPlace(place, station);
      });
    }, { once: true });
  }

  #press(event) {
    if (!this.view || event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key], { plot } = this;
    if (arrow && event.shiftKey) plot.move(1, { x: arrow.x / 5, y: arrow.y / 5 });
    else if (arrow?.x) this.choose(this.station === null ? 0 : this.station + arrow.x);
    else if (event.key === "+" || event.key === "=") plot.move(0.5);
    else if (event.key === "-") plot.move(2);
    else if (event.key === "0") plot.zoomTo(null);
    else if (event.key === "Enter" && this.chosenPlace) this.onPlace(this.chosenPlace, this.station);
    else return;
    event.preventDefault();
  }
}
