// Computes a run onto a board. Its branches appear as they are found, and a failure leaves the last good picture.

/** While a slider is dragged, a run that has drawn nothing yet gets so many milliseconds, or none would ever be seen. */
const GRACE = 200;

class Study {
  /** Are told of each start, of the parameters as they were read, of a whole run with its request, and of a fault. */
  onStart = () => {};
  onParameters = () => {};
  onRun = () => {};
  onFault = () => {};

  #server;
  #kind;
  #board;
  #timer = 0;
  #waiting = null;
  #graceEnds = 0;

  /** What is being computed or is shown, as JSON. */
  #current = null;

  constructor(server, kind, board) {
    [this.#server, this.#kind, this.#board] = [server, kind, board];
  }

  /** Asks for the run of {text, values, ranges, x, y}. The one that is shown, or under way, is not computed again. */
  start(request, isDragging = false) {
    clearTimeout(this.#timer);
    this.#waiting = null;
    if (JSON.stringify(request) === this.#current) return;
    const delay = isDragging ? this.#graceEnds - performance.now() : 0;
    if (delay > 0) {
      this.#waiting = request;
      this.#timer = setTimeout(() => this.start(request), delay);
    } else
      this.#compute(request);
  }

  /** Cancels what is under way. The next request is computed, whatever it is. */
  stop() {
    this.#server.cancel(this.#kind);
    this.#current = null;
  }

  async #compute(request) {
    const board = this.#board, began = performance.now();
    [this.#current, this.#graceEnds] = [JSON.stringify(request), began + GRACE];
    board.plot.area.setAttribute("aria-busy", true);
    this.onStart();
    try {
      const answer = await this.#server.askNewest({ ask: this.#kind, ...request }, message => {
        if (message.parameters) this.onParameters(message.parameters);
        if (message.draft) board.showDraft(message.draft);
      });
      if (!answer) return;
      this.#graceEnds = 0;
      board.tell(answer.remark);
      board.show(answer.run, answer.view);
      this.onRun(answer.run, request, (performance.now() - began) / 1000);
    } catch (fault) {
      [this.#current, this.#graceEnds] = [null, 0];
      board.showDraft(null);
      board.tell(board.run ? `${fault.message} — The picture is of the last run that succeeded.` : fault.message);
      this.onFault(fault);
    }
    board.plot.area.setAttribute("aria-busy", false);
    if (this.#waiting) this.start(this.#waiting);
  }
}
