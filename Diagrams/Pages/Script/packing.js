// The library and the content lie in the page as gzip in base 64.

const bytesOf = base64 => Uint8Array.from(atob(base64), letter => letter.charCodeAt(0));

function unpacked(id) {
  const packed = new Blob([bytesOf(document.getElementById(id).textContent)]);
  return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

/** Starts plotly.js, sets the heading, and gives the content. The mode is "saved" or "live". */
async function openPage(mode) {
  const [library, text] = await Promise.all([unpacked("library"), unpacked("content")]);
  document.head.append(make("script", {}, library));
  const content = JSON.parse(text);
  document.body.classList.add(`is-${mode}`);
  document.title = plainText(content.title);
  find("#title").append(...letteringNodes(content.title));
  find("main").hidden = false;
  return content;
}
