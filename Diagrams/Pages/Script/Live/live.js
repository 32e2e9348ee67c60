// The live page: the reader's settings go to the server, and its answers to the pictures.

/** What hangs on a run is renewed when no newer one has been asked for in so many milliseconds. */
const SETTLED = 150;

const content = await openPage("live"), { name } = content;
const server = new Server(name), settings = new Settings(content), chosen = new Chosen(server);
const board = new Board(find("#main"), server, chosen), study = new Study(server, "study", board);
const slice = new Slice(server, chosen), simulation = new Simulation(server);
const parameters = new Parameters(settings, recompute), editor = new Editor(settings, recompute);
const recipes = new Recipes(server, () =>
  ({ main: board, slice: slice.isShown ? slice.board : null, course: simulation.course }));
const isChart = () => board.run.varied.length > 1;

// What the last run still has to renew, and the timer for that.
let unsettled = null, settling = 0;

function recompute(isDragging = false) {
  study.start({ ...settings.model, ranges: settings.ranges, ...settings.axes }, isDragging);
}

function setState(state, words = state) {
  document.body.dataset.state = state;
  find("#status").textContent = words;
}

function settle() {
  if (!unsettled) return;
  board.hint = isChart() ? "Click for the diagram through there." : "Click to simulate from there.";
  slice.follow(isChart() ? board : null, unsettled);
  if (!isChart()) simulation.follow(board);
  if (chosen.board !== slice.board || !slice.isShown) board.chooseAgain();
  recipes.renew();
  unsettled = null;
}

study.onStart = () => {
  clearTimeout(settling);
  setState("computing", "computing…");
};
study.onParameters = list => {
  editor.mark(null);
  parameters.show(list);
};
study.onRun = (run, request, seconds) => {
  showReport(run, station => board.choose(station));
  setState("drawn", `${run.stations} points in ${seconds.toFixed(2)} s`);
  unsettled = { ...request, parameters: parameters.list };
  settling = setTimeout(() => {
    settle();
    document.body.dataset.state = "ready";
  }, SETTLED);
};
study.onFault = fault => {
  editor.mark(fault);
  settle();
  setState("failed");
};

board.onPlace = (place, station) => {
  settle();
  return isChart() ? slice.cutAt(place, station) : simulation.startAt(place, station);
};
board.onAxes = axes => settings.change({ axes });
slice.board.onPlace = (place, station) => simulation.startAt(place, station);
slice.onDiagram = diagram => {
  simulation.follow(diagram);
  if (diagram && chosen.board === diagram) diagram.chooseAgain();
};
board.onView = slice.board.onView = simulation.onCourse = () => recipes.renew();

find("#variables").onchange = event => {
  server.variables = event.target.value.trim() || null;
  chosen.board?.choose(chosen.board.station);
  if (simulation.course) simulation.run();
};
find("#download-text").onclick = () => download(settings.isEdited ? content.editedName : `${name}.ode`, settings.text);
find("#revert").onclick = () => {
  if (settings.isEdited && !confirm("Discard your edits of the text?")) return;
  settings.revert();
  editor.show(settings.text);
  parameters.show(content.parameters);
  recompute();
};

const fileOf = ask => () => server.text({ ask, run: board.run?.id, x: board.view?.x, y: board.view?.y });
offerFiles([
  { text: "Download the table as CSV", name: `${name}.csv`, content: fileOf("table") },
  { text: "Download the summary as JSON", name: `${name}-summary.json`, content: fileOf("summary") },
  { text: "Download a page to send", name: `${name}.html`, content: fileOf("page") },
], message => board.tell(message));

parameters.show(content.parameters);
recompute();
