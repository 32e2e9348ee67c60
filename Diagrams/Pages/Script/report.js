// What is said of a run in words and numbers: its special points, its doubts, its summary and its files.

/** The remarks are about the page, and come after the run's own notes. */
function showReport(run, choose, remarks = []) {
  const count = run.doubts.length;
  say(find("#doubt-count"), count > 0 && `${count} ${count === 1 ? "doubt" : "doubts"}`);
  fillList(find("#doubts .doubts"), run.doubts);
  fillList(find("#doubts .notes"), [...count === 0 ? ["The run has raised no doubt."] : [], ...run.notes, ...remarks]);
  find("#numbers pre").textContent = run.summary;
  find("#points").hidden = !run.points?.length;
  if (run.points) find("#points table").replaceChildren(...pointRows(run, choose));
}

function pointRows(run, choose) {
  const headings = ["label", "type", ...run.varied, "solution"].map(text => make("th", { scope: "col" }, text));
  const row = point => make("tr", {},
    make("th", { scope: "row" }, point.station < 0 ? point.label : button(point.label, () => choose(point.station))),
    ...[point.kind, ...point.values, point.facts.replaceAll("  ", ", ")].map(text => make("td", {}, text)));
  return [make("thead", {}, make("tr", {}, ...headings)), make("tbody", {}, ...run.points.map(row))];
}

/** Each file is {text, name, content}, where content gives its text or a promise of that. */
function offerFiles(files, tell) {
  find("#numbers .row").replaceChildren(...files.map(({ text, name, content }) => button(text, async () => {
    try {
      download(name, await content());
    } catch (fault) {
      tell(fault.message);
    }
  })));
}
