// A simulation from a place on a diagram, which a click or the form gives.

/** A start that is taken from a solution is moved by this share, or it would stay on that however unstable it is. */
const NUDGE = 0.01;

class Simulation {
  /** The number under which the server holds the course that is shown, or null. */
  course = null;

  /** Is told when that has changed. */
  onCourse = () => {};

  #root = find("#simulation");
  #server;
  #board = null;
  #portraits;
  #name = make("span");
  #parameter = numberField("The parameter of the simulation", { name: "parameter" });
  #state = make("select", { "aria-label": "The state to set", name: "state" });
  #value = numberField("The value of that state", { name: "value" });
  #until = numberField("The time to reach", { name: "until", placeholder: "auto" });

  constructor(server) {
    this.#server = server;
    this.#portraits = new Portraits(this.#part(".panels"), `${server.name}-simulation`);
    this.#part("form").append(
      make("label", {}, this.#name, this.#parameter), make("span", { class: "group" }, this.#state, "=", this.#value),
      make("label", {}, "until", this.#until), make("button", {}, "Simulate"));
    this.#part("form").onsubmit = event => {
      event.preventDefault();
      this.run();
    };
    this.#part("div.row button").onclick = () => server.text({ ask: "course-table", course: this.course })
      .then(text => download(`${server.name}-simulation.csv`, text), fault => say(this.#part(".error"), fault.message));
  }

  /** From now on it starts from the diagram on this board, or from none. One that is shown is computed again for it. */
  follow(board) {
    const name = board && `${board.run.varied[0]} =`, isAlike = board === this.#board && name === this.#name.textContent;
    this.#board = board;
    this.#root.hidden = !board;
    if (board) fillSelect(this.#state, board.run.states, this.#state.value);
    if (isAlike) return this.course && this.run();
    this.#server.cancel("simulation");
    this.#name.textContent = name;
    this.#parameter.value = this.#value.value = "";
    this.#show({ course: null, caption: "Click the diagram, or give a start here.", doubts: [], portraits: [] });
  }

  /** What the axes do not give of the start comes from the nearest station. */
  async startAt(place, station) {
    const { run, view } = this.#board, [varied] = run.varied;
    const state = [view.y, view.x].find(name => run.states.includes(name)) ?? run.states[0];
    let [parameter, value] = [varied, state].map(name => this.#board.quantityAt(name, place));
    try {
      const near = parameter === undefined || value === undefined ? await this.#server.station(run, station ?? 0) : null;
      parameter ??= rounded(near.place[varied], 6);
      value ??= rounded((1 + NUDGE) * near.peak || NUDGE, 4);
    } catch (fault) {
      return say(this.#part(".error"), fault.message);
    }
    [this.#parameter.value, this.#state.value, this.#value.value] = [parameter, state, value];
    await this.run();
    reveal(this.#root);
  }

  async run() {
    const parameter = numberIn(this.#parameter), value = numberIn(this.#value);
    const isAutomatic = this.#until.value.trim() === "", until = isAutomatic ? null : numberIn(this.#until);
    if (isAutomatic) this.#until.removeAttribute("aria-invalid");
    if (parameter === null || value === null || until === null && !isAutomatic) return;
    const start = { run: this.#board.run.id, parameter, state: this.#state.value, value, until };
    this.#root.setAttribute("aria-busy", true);
    try {
      const answer = await this.#server.askNewest({ ask: "simulation", ...start, variables: this.#server.variables });
      if (answer) this.#show(answer);
    } catch (fault) {
      this.#root.setAttribute("aria-busy", false);
      say(this.#part(".error"), this.course ? `${fault.message} — The pictures are of the last simulation.` : fault.message);
    }
  }

  #part(selector) {
    return find(selector, this.#root);
  }

  #show({ course, caption, doubts, portraits }) {
    this.course = course;
    this.#root.setAttribute("aria-busy", false);
    say(this.#part(".error"), null);
    this.#part(".caption").textContent = caption;
    this.#part("div.row button").hidden = !course;
    fillList(this.#part(".doubts"), doubts);
    this.#portraits.show(portraits);
    this.onCourse();
  }
}
