// The way to the program behind the page. A request is posted to the page's own address, and answered in lines of JSON.

class Server {
  takesFormulas = true;

  /** The names or formulas that the pictures of a solution show, or null for the usual ones. */
  variables = null;

  #lanes = new Map();
  #serial = 0;

  constructor(name) {
    this.name = name;
  }

  /** Gives the last line of the answer, and shows each to `hear`. An error has the `line` of the text, if it lies there. */
  async ask(request, hear = () => {}, signal = null) {
    let last = null;
    for await (const message of this.#lines(request, signal)) {
      if (message.cancelled) throw new Error("a newer request, from another tab, has cancelled this one.");
      if (message.error) throw Object.assign(new Error(message.error), { line: message.line, column: message.column });
      hear(last = message);
    }
    return last;
  }

  /** The same, and cancels the request of this kind that came before. That one then gives null. */
  async askNewest(request, hear = () => {}) {
    this.cancel(request.ask);
    const controller = new AbortController(), { signal } = controller;
    this.#lanes.set(request.ask, controller);
    this.#serial = Math.max(this.#serial + 1, Date.now());
    try {
      const answer = await this.ask({ ...request, serial: this.#serial }, message => signal.aborted || hear(message), signal);
      return signal.aborted ? null : answer;
    } catch (fault) {
      if (signal.aborted) return null;
      throw fault;
    }
  }

  cancel(kind) {
    this.#lanes.get(kind)?.abort();
  }

  quantities(run) {
    return run.quantities;
  }

  async view(run, { x, y }) {
    return (await this.ask({ ask: "view", run: run.id, x, y })).view;
  }

  station(run, station) {
    return this.ask({ ask: "station", run: run.id, station, variables: this.variables });
  }

  tableOf(run, station) {
    return () => this.text({ ask: "station-table", run: run.id, station });
  }

  async text(request) {
    return (await this.ask(request)).text;
  }

  async *#lines(request, signal) {
    const lost = () => { throw new Error("ckit explore does not answer. Your edits stay here, and can be downloaded."); };
    const response = await fetch(location.pathname + location.search, { method: "POST", body: JSON.stringify(request), signal })
      .catch(lost);
    if (!response.ok) throw new Error(await response.text());
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = ""; ;) {
      const { value, done } = await reader.read().catch(lost);
      if (done) return;
      const lines = value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop();
      yield* lines.map(line => JSON.parse(line));
    }
  }
}
