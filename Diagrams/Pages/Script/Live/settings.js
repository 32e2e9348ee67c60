// What the reader has changed. The browser keeps it at every keystroke, so a reload loses nothing.

class Settings {
  /** The model's text. */
  text;

  /** The varied parameters, each {name, from, to}. */
  ranges;

  /** The values given by hand, each {name, value, replaces}. The last is what the text said at the time. */
  values;

  /** The quantities {x, y} on the axes, each null while it is the usual one. */
  axes;

  #first;
  #session;

  constructor({ session, text, ranges, values }) {
    this.#session = session;
    this.#first = { text, ranges, values, axes: { x: null, y: null } };
    const kept = this.#withStorage(storage => JSON.parse(storage.getItem("ckit")));
    Object.assign(this, structuredClone(this.#first), kept?.session === session && kept.settings);
  }

  get isEdited() {
    return this.text !== this.#first.text;
  }

  change(members) {
    Object.assign(this, members);
    this.#withStorage(storage => storage.setItem("ckit", JSON.stringify({ session: this.#session, settings: this })));
  }

  revert() {
    this.change(structuredClone(this.#first));
  }

  /** What states the model in a request. */
  get model() {
    return { text: this.isEdited ? this.text : null, values: this.values };
  }

  // A browser that forbids storage throws. Then the reader is asked before edits are lost.
  #withStorage(use) {
    try {
      return use(localStorage);
    } catch {
      window.onbeforeunload = event => { if (this.isEdited) event.preventDefault(); };
    }
  }
}

/** The values with one more, for a parameter {name, written}. */
const withValue = (values, { name, written }, value) =>
  [...values.filter(each => each.name !== name), { name, value, replaces: written }];
