// The answer: the library's own HTML report, and what can be done with it.

function showReport({ html, verdict }, fileName) {
  const report = new DOMParser().parseFromString(html, "text/html").body;
  report.querySelector("h1").remove();
  Object.assign(report.querySelector(".verdict"), { id: "verdict", textContent: verdict });
  for (const heading of report.querySelectorAll("h2")) heading.replaceWith(make("h3", {}, heading.textContent));
  for (const wide of report.querySelectorAll(".scroll")) wide.tabIndex = 0;
  report.querySelectorAll("svg").forEach((plot, number) => {
    plot.setAttribute("aria-label", plot.closest("figure").querySelector("figcaption").textContent);
    const button = make("button", { type: "button", onclick: () => savePlot(plot, number + 1) }, "Save this plot as SVG");
    const card = make("div", { className: "plot" });
    plot.replaceWith(card);
    card.append(plot, button);
  });

  const sentence = report.querySelector("blockquote")?.textContent ?? verdict;
  element("report").replaceChildren(...report.children);
  element("save").onclick = () => save(`${fileName.replace(/\.[^.]*$/, "")}-report.html`, "text/html", html);
  element("copy").onclick = () => copy(sentence);
}

function savePlot(plot, number) {
  const alone = plot.cloneNode(true);
  alone.setAttribute("style", "font: 12px sans-serif; fill: #1c1e21; background: white");
  save(`wilks-plot-${number}.svg`, "image/svg+xml", new XMLSerializer().serializeToString(alone));
}

async function copy(sentence) {
  try {
    await navigator.clipboard.writeText(sentence);
    element("status").textContent = "The sentence is copied.";
  } catch {
    element("status").textContent = `This browser does not let the page copy. The sentence is: ${sentence}`;
  }
}

/** The command that gives the same result, quoted for a Unix shell. */
function commandFor({ name, question, options }) {
  const quoted = (word) => (/^[\w.,+:=\/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  const listed = (values) => values.map((value) => value.replaceAll(",", "\\,")).join(",");
  const word = (option, values) => {
    const isList = !["group", "count", "occasion", "cluster", "sheet", "reference"].includes(option);
    const value = option === "where" ? `${values[0]}=${listed(values.slice(1))}` : isList ? listed(values) : values[0];
    return values.length === 0 ? `--${option}` : `--${option}${value.startsWith("-") ? "=" : " "}${quoted(value)}`;
  };
  const words = Object.entries(options).flatMap(([option, uses]) => uses.map((values) => word(option, values)));
  return ["wilks", question, quoted(name), ...words].join(" ");
}
