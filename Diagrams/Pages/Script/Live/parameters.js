// The choice of what varies, and a slider and a field for each parameter.

/** A slider has at least this many steps. So many parameters get one, and the others are set in the text. */
const STEPS = 100, MOST_SLIDERS = 500;

const NONE = "–";

class Parameters {
  /** Each {name, written, value}, as the server last read them. */
  list = [];

  #settings;
  #onChange;
  #rows = new Map();
  #ranges;

  /** The listener is told whether the reader is still dragging. */
  constructor(settings, onChange) {
    [this.#settings, this.#onChange] = [settings, onChange];
    this.#ranges = [this.#rangeRow("Vary", "first"), this.#rangeRow("and", "second")];
    find("#ranges").append(...this.#ranges.map(row => row.node));
  }

  /** Takes the parameters of the text. What the reader has set since the request was sent stays. */
  show(list) {
    const names = list.map(parameter => parameter.name), shown = names.slice(0, MOST_SLIDERS);
    this.list = list;
    if (String(shown) !== String([...this.#rows.keys()])) {
      this.#rows = new Map(shown.map(name => [name, this.#rows.get(name) ?? this.#sliderRow(name)]));
      const rest = make("p", { class: "caption" }, names.length > shown.length ? "The others are set in the text." : "");
      find("#sliders").replaceChildren(...[...this.#rows.values()].flatMap(row => [row.label, row.slider, row.field]), rest);
    }
    for (const name of shown) this.#showValue(name);
    this.#ranges.forEach(({ select, from, to }, i) => {
      const range = this.#settings.ranges[i];
      fillSelect(select, [...new Set([...i > 0 ? [NONE] : [], ...names, ...range ? [range.name] : []])], range?.name);
      from.disabled = to.disabled = !range;
      for (const [field, value] of [[from, range?.from], [to, range?.to]]) this.#fill(field, value ?? "");
    });
  }

  named(name) {
    return this.list.find(parameter => parameter.name === name);
  }

  valueOf(name) {
    const { written } = this.named(name);
    return this.#settings.values.find(each => each.name === name && each.replaces === written)?.value ?? written;
  }

  // A field is left alone while the reader types in it.
  #fill(field, value) {
    if (field === document.activeElement && field.dataset.isTyped) return;
    field.value = value;
    field.removeAttribute("aria-invalid");
  }

  #field(label, onchange) {
    const field = numberField(label, {
      oninput: () => field.dataset.isTyped = "yes",
      onchange: () => {
        if (numberIn(field) === null) return;
        delete field.dataset.isTyped;
        onchange();
      },
    });
    return field;
  }

  #showValue(name) {
    const { label, slider, field } = this.#rows.get(name), value = this.valueOf(name);
    const range = this.#settings.ranges.find(range => range.name === name);
    const holdsValue = slider.min !== "" && value >= Number(slider.min) && value <= Number(slider.max);
    if (range || !holdsValue || label.classList.contains("varied")) {
      const { from, to } = range ?? spanAround(value), step = 10 ** Math.floor(Math.log10(Math.abs(to - from) / STEPS || 1));
      Object.assign(slider, { min: Math.min(from, to), max: Math.max(from, to), step: rounded(step, 1) });
    }
    label.classList.toggle("varied", Boolean(range));
    label.title = slider.title = range ? `${name} varies. The search for the first branch starts at this value.` : "";
    slider.value = value;
    this.#fill(field, value);
  }

  #sliderRow(name) {
    const set = (value, isDragging) => {
      this.#settings.change({ values: withValue(this.#settings.values, this.named(name), value) });
      this.#showValue(name);
      this.#onChange(isDragging);
    };
    const slider = make("input", {
      type: "range", id: `slider-${name}`,
      oninput: () => set(Number(slider.value), true), onchange: () => set(Number(slider.value), false),
    });
    const field = this.#field(`The value of ${name}`, () => set(numberIn(field), false));
    field.id = `field-${name}`;
    return { label: make("label", { for: slider.id }, name), slider, field };
  }

  #rangeRow(word, ordinal) {
    const select = make("select", {
      "aria-label": `The ${ordinal} parameter that varies`,
      onchange: () => {
        if (this.named(select.value)) {
          const span = spanAround(this.valueOf(select.value));
          [from.value, to.value] = [span.from || rounded(span.to / 20, 2), span.to];
        }
        this.#readRanges({ axes: { x: null, y: null } });
      },
    });
    const [from, to] = ["from", "to"].map(end => this.#field(`The ${ordinal} parameter: ${end}`, () => this.#readRanges()));
    return { select, from, to, node: make("div", { class: "row" }, make("span", {}, word), select, from, "to", to) };
  }

  #readRanges(more = {}) {
    const ranges = this.#ranges.filter(({ select }, i) => i === 0 || select.selectedIndex > 0)
      .map(({ select, from, to }) => ({ name: select.value, from: numberIn(from), to: numberIn(to) }));
    if (ranges.some(range => range.from === null || range.to === null)) return;
    this.#settings.change({ ranges, ...more });
    this.show(this.list);
    this.#onChange(false);
  }
}

/** From 0 to about twice a value. */
const spanAround = value => value === 0 ? { from: -1, to: 1 } : { from: 0, to: rounded(2 * value, 2) };
