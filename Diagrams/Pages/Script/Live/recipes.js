// The command lines and the C# program that give what is shown.

/** They are asked for when the page has been still for so many milliseconds. */
const STILL = 250;

class Recipes {
  #root = find("#recipes");
  #server;
  #shown;
  #timer = 0;

  /** `shown` gives {main, slice, course}: two boards and a simulation, each null if it is not shown. */
  constructor(server, shown) {
    [this.#server, this.#shown] = [server, shown];
  }

  renew() {
    clearTimeout(this.#timer);
    this.#server.cancel("recipe");
    this.#root.setAttribute("aria-busy", true);
    this.#timer = setTimeout(() => this.#ask(), STILL);
  }

  async #ask() {
    const { main, slice, course } = this.#shown();
    const recipe = await this.#server.askNewest({ ask: "recipe", main: viewOf(main), slice: viewOf(slice), course })
      .catch(fault => ({ command: "", program: "", error: fault.message }));
    if (!recipe) return;
    const { command, program, edited, error } = recipe;
    say(find("#command"), command);
    say(find("#program"), program);
    const advice = edited && `Both read the edited model. Download it, and keep it as ${edited.path}`;
    say(find(".caption", this.#root), error ?? advice);
    find(".row", this.#root).replaceChildren(...error ? [] : [
      button("Copy the command", () => navigator.clipboard.writeText(command)),
      button("Copy the C#", () => navigator.clipboard.writeText(program)),
      ...edited ? [button(`Download ${edited.name}`, () => download(edited.name, edited.text))] : [],
    ]);
    this.#root.setAttribute("aria-busy", false);
  }
}

function viewOf(board) {
  if (!board?.run) return null;
  const { plot, run, view } = board;
  const limits = axis => plot.zoom && { low: plot.valueAt(axis, 0), high: plot.valueAt(axis, 1) };
  return { run: run.id, x: view.x, y: view.y, logX: plot.log.x, logY: plot.log.y, limitsX: limits("x"), limitsY: limits("y") };
}
