// The model's text, with its line numbers and the line of its error.

/** The text is read when the reader has paused for so many milliseconds, or presses Ctrl+Enter. */
const PAUSE = 500;

class Editor {
  #text = find("#text");
  #lines = find("#lines");
  #message = find("#text-error");
  #fault = null;
  #timer = 0;

  constructor(settings, onChange) {
    const read = () => {
      clearTimeout(this.#timer);
      onChange();
    };
    this.#text.oninput = () => {
      settings.change({ text: this.#text.value });
      this.#number();
      clearTimeout(this.#timer);
      this.#timer = setTimeout(read, PAUSE);
    };
    this.#text.onkeydown = event => { if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) read(); };
    this.#message.onclick = () => this.#goToFault();
    this.show(settings.text);
  }

  show(text) {
    this.#text.value = text;
    this.#number();
  }

  /** Marks the line of a fault {message, line, column}. With none, or one that has no line, takes the mark away. */
  mark(fault) {
    this.#fault = fault?.line ? fault : null;
    this.#text.setAttribute("aria-invalid", Boolean(this.#fault));
    say(this.#message, this.#fault && `Line ${fault.line}: ${fault.message.split(`:${fault.line}:${fault.column}: `).at(-1)}`);
    this.#number();
  }

  #number() {
    const copy = document.createDocumentFragment();
    for (const line of this.#text.value.split("\n")) copy.append(make("div", {}, line));
    copy.children[this.#fault?.line - 1]?.classList.add("faulty");
    this.#lines.replaceChildren(copy);
  }

  #goToFault() {
    const { line, column } = this.#fault, lines = this.#text.value.split("\n");
    const place = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, column - 1);
    this.#text.setSelectionRange(place, place + 1);
    this.#text.focus({ preventScroll: true });
    find(".faulty", this.#lines)?.scrollIntoView({ block: "nearest" });
  }
}
