// The answer: the library's own HTML report, and what can be done with it.

const button = (text, onclick) => make("button", { type: "button", onclick }, text);

/** The report names the tool's options, as a saved one must. Here it names the controls. */
function showReport({ html, reworded }) {
  const report = new DOMParser().parseFromString(html, "text/html").body;
  const forPage = new Map(reworded);
  for (const text of report.querySelectorAll("p")) text.textContent = forPage.get(text.textContent) ?? text.textContent;
  const title = report.querySelector("h1");
  title.replaceWith(make("p", { id: "source" }, title.textContent));
  report.querySelector(".verdict").id = "verdict";
  report.querySelector("footer code").id = "command";
  for (const heading of report.querySelectorAll("h2")) heading.replaceWith(make("h3", {}, heading.textContent));
  for (const wide of report.querySelectorAll(".scroll")) {
    wide.tabIndex = 0;
    wide.after(button("Copy this table", () => copyTable(wide.querySelector("table"))));
  }

  for (const plot of report.querySelectorAll("svg")) {
    const [name, svg] = [plot.dataset.name, new XMLSerializer().serializeToString(plot)];
    const card = make("div", { className: "plot" });
    plot.replaceWith(card);
    card.append(
      plot,
      button("Save as SVG", () => save(`${name}.svg`, "image/svg+xml", svg)),
      button("Save as PNG", async () => save(`${name}.png`, "image/png", await pngOf(svg))),
    );
  }

  element("report").replaceChildren(...report.children);
}

/** Word takes the HTML, and a spreadsheet either. */
function copyTable(table) {
  const lines = [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent).join("\t"));
  copy("The table is copied.", { "text/html": table.outerHTML, "text/plain": lines.join("\n") });
}

/** A text may still be on its way. Safari lets a page copy only during the click, so the clipboard gets the promise. */
async function copy(done, texts) {
  const blobs = Object.entries(texts).map(([type, text]) => [type, Promise.resolve(text).then((own) => new Blob([own], { type }))]);
  let status = done;
  try {
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  } catch {
    status = "This browser did not let the page copy. Select the text below, and copy it yourself.";
  }
  await texts["text/plain"];
  element("status").textContent = status;
}
