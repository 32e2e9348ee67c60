// A row of small figures. Its plots are kept from one solution to the next, since making one costs more than redrawing it.

class Portraits {
  #root;
  #figures = [];

  /** The stem begins the names of downloaded files. */
  constructor(root, stem) {
    this.#root = root;
    this.stem = stem;
  }

  show(portraits) {
    while (this.#figures.length < portraits.length) this.#figures.push(this.#newFigure());

    // All take their places before any is drawn, so that each has its final width.
    this.#figures.forEach(({ node }, i) => node.hidden = i >= portraits.length);
    portraits.forEach(({ name, scene, error }, i) => {
      const { caption, message, buttons, plot } = this.#figures[i];
      caption.replaceChildren(name, ...letteringNodes(scene?.title ?? []));
      say(message, error);
      plot.area.hidden = plot.key.hidden = buttons.hidden = !scene;
      if (scene) plot.show(scene);
    });
  }

  #newFigure() {
    const plot = new Plot(false), caption = make("span"), message = make("p", { class: "error", hidden: true });
    const name = () => `${this.stem}-${caption.textContent.toLowerCase().replaceAll(" ", "-") || "figure"}`;
    const buttons = make("span", { class: "apart" }, ...["svg", "png"].map(format =>
      button(format.toUpperCase(), () => plot.save(name(), format), `Download this figure as ${format.toUpperCase()}`)));
    plot.area.setAttribute("role", "img");
    const node = make("figure", {}, make("figcaption", { class: "row" }, caption, buttons), message, plot.area, plot.key);
    this.#root.append(node);
    return { node, caption, message, buttons, plot };
  }
}
