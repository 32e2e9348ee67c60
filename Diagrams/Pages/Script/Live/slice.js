// The diagram through a place on a chart, which a click or the form gives.

class Slice {
  board;

  /** Is told of the board when it has a new diagram, or of null when it has none. */
  onDiagram = () => {};

  #root = find("#slice");
  #server;
  #study;
  #chart = null;
  #model = null;
  #names = [make("span"), make("span")];
  #fields = ["first", "second"].map(name => numberField(`The ${name} parameter of the place`, { name }));
  #along = make("select", { name: "along", onchange: () => this.run() });

  constructor(server, chosen) {
    this.#server = server;
    this.board = new Board(find(".board", this.#root), server, chosen);
    this.board.hint = "Click to simulate from there.";
    this.#study = new Study(server, "slice", this.board);
    this.#study.onRun = run => {
      fillList(find(".doubts", this.#root), run.doubts);
      this.onDiagram(this.board);
    };
    const form = find("form", this.#root);
    form.append(...this.#fields.map((field, i) => make("label", {}, this.#names[i], field)),
      make("label", {}, "along", this.#along), make("button", {}, "Draw"));
    form.onsubmit = event => {
      event.preventDefault();
      this.run();
    };
  }

  get isShown() {
    return !this.#root.hidden && !find(".board", this.#root).hidden;
  }

  /**
   * From now on it cuts the chart on this board, or none. One that is shown is computed again for it.
   * The model {text, values, ranges, parameters} is the one that gave the chart.
   */
  follow(chart, model) {
    const names = chart?.run.varied ?? [], isAlike = String(names) === String(this.#model?.ranges.map(range => range.name));
    [this.#chart, this.#model] = [chart, chart && model];
    this.#root.hidden = !chart;
    if (isAlike && this.isShown) return this.run();
    if (isAlike) return;
    this.#study.stop();
    find(".board", this.#root).hidden = true;
    fillList(find(".doubts", this.#root), []);
    fillSelect(this.#along, names, null);
    names.forEach((name, i) => [this.#names[i].textContent, this.#fields[i].value] = [`${name} =`, ""]);
    if (chart) this.onDiagram(null);
  }

  /** A parameter that is on neither axis has its value at the nearest station. */
  async cutAt(place, station) {
    const { run } = this.#chart, given = run.varied.map(name => this.#chart.quantityAt(name, place));
    try {
      const near = given.includes(undefined) ? await this.#server.station(run, station ?? 0) : null;
      run.varied.forEach((name, i) => this.#fields[i].value = given[i] ?? rounded(near.place[name], 6));
      this.run();
      reveal(this.#root);
    } catch (fault) {
      this.#chart.tell(fault.message);
    }
  }

  run() {
    const place = this.#fields.map(numberIn), { text, values, ranges, parameters } = this.#model;
    if (place.includes(null)) return;
    const named = name => parameters.find(parameter => parameter.name === name);
    const range = ranges.find(range => range.name === this.#along.value), { view } = this.board;
    find(".board", this.#root).hidden = false;
    this.#study.start({
      text, values: ranges.reduce((all, { name }, i) => withValue(all, named(name), place[i]), values), ranges: [range],
      ...this.board.run?.varied[0] === range.name && { x: view.x, y: view.y },
    });
  }
}
