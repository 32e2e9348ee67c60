// The saved page: all that it shows lies in the file.

class SavedSource {
  takesFormulas = false;
  #content;

  constructor(content) {
    this.#content = content;
    this.name = content.name;
  }

  /** What is offered for an axis. Upwards, that is what the page holds together with the quantity across. */
  quantities(run, axis, shown) {
    return this.#content.views.filter(view => axis === "x" || view.x === shown.x).map(view => view[axis]);
  }

  async view(run, { x, y }) {
    const views = this.#content.views.filter(view => view.x === x);
    return views.find(view => view.y === y) ?? views[0];
  }

  async station(run, number) {
    return this.#content.stations[number];
  }

  /** A function that gives the table of a station, or null if the page does not hold that. */
  tableOf(run, number) {
    const { table } = this.#content.stations[number];
    return table ? async () => table : null;
  }
}

const content = await openPage("saved"), { run, name } = content;
let board = null;
if (content.views) {
  const source = new SavedSource(content);
  board = new Board(find("#main"), source, new Chosen(source));
  board.show(run, content.views[0]);
  await board.chooseAgain();
} else {
  find("#main").hidden = find("#side").hidden = true;
  find("#portraits").hidden = false;
  find("#numbers details").open = true;
  new Portraits(find("#portraits"), name).show(content.portraits);
}
showReport(run, station => board.choose(station), content.omissions);
say(find("#equations pre"), content.text);
offerFiles([
  content.table && { text: "Download the table as CSV", name: `${name}.csv`, content: () => content.table },
  content.json && { text: "Download the summary as JSON", name: `${name}-summary.json`, content: () => content.json },
  content.text && { text: "Download the model", name: `${name}.ode`, content: () => content.text },
].filter(Boolean), message => board?.tell(message));
document.body.dataset.state = "ready";
