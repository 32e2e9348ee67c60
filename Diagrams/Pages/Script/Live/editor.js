// The model's text, with its line numbers and the line of its error.

/** The text is read when the reader has paused for so many milliseconds, or presses Ctrl+Enter. */
const PAUSE = 500;

class Editor {
  #text = find("#text");
  #gutter = find("#gutter");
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
    this.#text.onscroll = () => this.#gutter.scrollTop = this.#text.scrollTop;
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
    this.#text.style.setProperty("--line", fault?.line ?? 0);
    say(this.#message, this.#fault && `Line ${fault.line}: ${fault.message.split(`:${fault.line}:${fault.column}: `).at(-1)}`);
    this.#number();
  }

  #number() {
    const numbers = this.#text.value.split("\n").map((_, i) => `${i + 1}\n`), line = this.#fault?.line ?? numbers.length + 1;
    const mark = line <= numbers.length ? [make("mark", {}, String(line)), "\n"] : [];
    this.#gutter.replaceChildren(numbers.slice(0, line - 1).join(""), ...mark, numbers.slice(line).join(""));
    this.#gutter.scrollTop = this.#text.scrollTop;
  }

  #goToFault() {
    const { line, column } = this.#fault, lines = this.#text.value.split("\n");
    const place = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, column - 1);
    this.#text.setSelectionRange(place, place + 1);
    this.#text.scrollTop = (line - 3) * parseFloat(getComputedStyle(this.#text).lineHeight);
    this.#text.focus();
  }
}
