// Lettering is a list of runs {text, italic, level}. These set it as plain text, as elements, and for plotly.js.

const plainText = runs => runs.map(run => run.text).join("");

const tagsOf = run => [run.italic && "i", run.level < 0 && "sub", run.level > 0 && "sup"].filter(Boolean);

const letteringNodes = runs => runs.map(run => tagsOf(run).reduce((inner, tag) => make(tag, {}, inner), run.text));

/** plotly.js reads a few tags in its texts, links among them. */
const escaped = text => text.replace(/[&<>]/g, sign => `&#${sign.charCodeAt(0)};`);

const letteringMarkup = runs =>
  runs.map(run => tagsOf(run).reduce((inner, tag) => `<${tag}>${inner}</${tag}>`, escaped(run.text))).join("");
