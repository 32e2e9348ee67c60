// The panel of the chosen point: what it is, and its pictures.

class Chosen {
  /** The board that the point was chosen on. */
  board = null;

  #root = find("#chosen");
  #source;
  #portraits;
  #asked = 0;

  constructor(source) {
    this.#source = source;
    this.#portraits = new Portraits(find(".panels", this.#root), source.name);
    for (const step of this.#root.querySelectorAll("[data-step]"))
      step.onclick = () => this.board?.choose(this.board.station + Number(step.dataset.step));
  }

  async show(board, number) {
    const asked = ++this.#asked, { run } = board, part = selector => find(selector, this.#root);
    if (this.board !== board) this.board?.forgetChoice();
    this.board = board;
    this.#root.setAttribute("aria-busy", true);
    const station = await this.#source.station(run, number).catch(fault => ({ error: fault.message }));
    if (asked !== this.#asked) return;
    this.#root.setAttribute("aria-busy", false);
    say(part(".error"), station.error);
    if (station.error) return;

    const place = Object.entries(station.place).map(([name, value]) => `${name} = ${rounded(value, 10)}`);
    const facts = [...place, ...station.facts.split("  "), `branch ${station.branch}`];
    part("h2").textContent = station.title;
    part(".caption").textContent = facts.filter(Boolean).map(fact => fact.replaceAll(" ", "\u00a0")).join(", ");
    part("pre").textContent = station.spectrum;
    fillList(part(".doubts"), station.doubts);
    this.#portraits.show(station.portraits);

    const table = this.#source.tableOf(run, number), save = part("#download-point");
    save.hidden = !table;
    save.onclick = () => table().then(
      text => download(`${this.#source.name}-point.csv`, text), fault => say(part(".error"), fault.message));
  }
}
