// Joins the controls to the engine: any change of file, question or option runs the analysis again.

/** Each sample's question, and the menus that it sets. */
const SAMPLES = {
  devices: { file: "devices.csv", question: "agreement", roles: ["", "out", "score", "score", "out"] },
  grades: { file: "diagnoses.csv", question: "agreement" },
  sleep: { file: "sleep.csv", question: "symmetry" },
  reading: { file: "baumann.csv", question: "groups", roles: ["group"] },
  items: { file: "sites.csv", question: "reliability", roles: ["", "out", ...Array(6).fill("score")] },
};

/** The library runs on one thread here, and is interpreted. Past this, the tool is the better way. */
const MOST_MEGABYTES = 50;

/** How many milliseconds to wait for the next key or tick. */
const PAUSE = 600;

const NO_WEBASSEMBLY =
  "This browser has WebAssembly turned off, and Wilks needs it. Lockdown Mode in Safari and enhanced security in Edge do that. " +
  "Make an exception for this page, open it in another browser, or use the Wilks command-line tool.";

const form = element("controls");
const question = () => form.elements.question.value;
const columns = new Columns(analyseSoon);
const engine = new Engine(receive);

/** The name and the bytes, and whether the choices were made on an earlier copy. */
let file;
/** The answer to what the controls now say, once it has come; and the clicks that wait for it. */
let answer;
let waiting = [];
let columnsAskedFor = 0;
let timer;

const nextAnswer = () => new Promise((resolve) => (answer ? resolve(answer) : waiting.push(resolve)));

/** The old answer goes at once, so that it never stands beside a new choice. */
function analyseSoon() {
  if (!file) return;
  columns.label(question());
  setState("working", "Starting…");
  clearTimeout(timer);
  timer = setTimeout(analyse, PAUSE);
}

function analyse() {
  timer = clearTimeout(timer);
  for (const part of form.querySelectorAll("[data-for]")) part.hidden = !part.dataset.for.split(" ").includes(question());
  form.elements.margin.placeholder = form.elements.log.checked ? "as a ratio: 1.1 for 10%" : "in the readings' units, or as 10%";
  if (!Engine.canRun) return refuse(NO_WEBASSEMBLY);
  if (!file) return;
  if (file.fault) return refuse(file.fault);
  columns.label(question());
  const wanted = [columns.options(question()), typedOptions(form)];
  const request = { name: file.name, question: question(), options: Object.assign({}, ...wanted), columnsAskedFor };
  const unsettled = wanted.find((options) => typeof options === "string");
  if (unsettled) return refuse(unsettled);
  setState("working", "Starting…");
  element("progress").removeAttribute("value");
  engine.run(file.bytes, { ...request, command: commandFor(request) });
}

function setState(state, status) {
  answer = undefined;
  if (state !== "working") waiting = [];
  document.body.dataset.state = state;
  element("status").textContent = status;
  element("problem").textContent = "";
  element("report").replaceChildren();
}

function refuse(message) {
  timer = clearTimeout(timer);
  engine.cancel();
  setState("refused", "");
  element("problem").textContent = message;
}

function receive(message) {
  // While a change waits its turn, all but the table is out of date.
  if (timer && !["sheets", "preview"].includes(message.kind)) return;
  if (message.notes) element("notes").replaceChildren(...message.notes.map((note) => make("li", {}, note)));
  switch (message.kind) {
    case "progress":
      element("status").textContent = `${message.stage}…`;
      element("progress").value = message.share;
      break;
    case "sheets":
      offer("sheet", message.names);
      break;
    case "preview":
      if (file.isReloaded && !columns.has(message.names)) return startAfresh();
      file.isReloaded = false;
      columns.show(message, question());
      break;
    case "question":
      setState("asking", `With ${message.columns} columns this can take a while here. Tick only the scores that you need, or go on.`);
      element("go").onclick = () => {
        columnsAskedFor = message.columns;
        analyse();
      };
      break;
    case "refusal":
      refuse(message.message);
      break;
    case "verdict":
      setState("working", "Drawing the report…");
      element("report").append(make("p", { id: "verdict", className: "verdict" }, message.verdict));
      break;
    case "answer":
      showAnswer(message);
      break;
  }
}

function showAnswer(message) {
  const clicks = waiting;
  setState("answered", "");
  showReport((answer = message));
  offer("reference", message.variables.filter((name) => !name.includes(" #")));
  for (const resolve of clicks) resolve(message);
}

/** Fills a menu whose choices come from the file. Its first choice stays. */
function offer(name, choices) {
  const menu = form.elements[name];
  const chosen = menu.value;
  menu.replaceChildren(menu.options[0], ...choices.map((choice) => new Option(choice)));
  menu.value = choices.includes(chosen) ? chosen : "";
  menu.closest("label").hidden = choices.length < 2;
}

/** WebKit does not let the worker read a file. */
async function read(chosen) {
  if (chosen.size > MOST_MEGABYTES * 1e6) {
    return { fault: `This file is past the page's limit of ${MOST_MEGABYTES} MB. Use the Wilks command-line tool for it, or save the scores that you need as CSV.` };
  }

  try {
    return { bytes: new Uint8Array(await chosen.arrayBuffer()) };
  } catch {
    return { fault: "The file could not be read. Close it in any other program, and choose it again." };
  }
}

/** A file that is chosen again keeps the choices, if it still has the same columns. */
async function open(chosen, sample) {
  engine.cancel();
  timer = clearTimeout(timer);
  setState("working", "Opening the file…");
  const contents = await read(chosen);
  file = { name: chosen.name, ...contents, isReloaded: !sample && chosen.name === file?.name };
  if (file.isReloaded) analyse();
  else startAfresh(sample);
}

function startAfresh(sample) {
  const asked = sample?.question ?? question();
  form.reset();
  form.elements.question.value = asked;
  ["sheet", "reference"].forEach((name) => offer(name, []));
  [file.isReloaded, columnsAskedFor] = [false, 0];
  columns.reset(sample?.roles);
  element("name").textContent = file.name;
  element("notes").replaceChildren();
  element("data").hidden = false;
  analyse();
}

const openPasted = (text) => text.trim() && open(new File([text], "pasted.txt"), {});

form.addEventListener("submit", (event) => event.preventDefault());
for (const kind of ["input", "change"]) {
  form.addEventListener(kind, ({ target }) => {
    const isTyped = target.type === "text";
    if (!target.name) return;
    // A text has been heard key by key, and any other control is heard when it has changed.
    if (isTyped !== (kind === "input")) return isTyped && timer && analyse();
    // These change which columns there are.
    if (["sheet", "delimiter", "header", "skip", "encoding", "transpose", "layout"].includes(target.name)) columns.reset();
    // A margin in units is no ratio, and a ratio is no margin in units.
    if (target.name === "log") form.elements.margin.value = "";
    if (isTyped) analyseSoon();
    else analyse();
  });
}

element("file").addEventListener("change", ({ target }) => {
  if (target.files.length > 0) open(target.files[0]);
  target.value = "";
});

element("cells").addEventListener("change", ({ target }) => openPasted(target.value));
document.addEventListener("paste", (event) => {
  // Once there are data, only the box for cells takes new ones.
  if (event.target.matches?.("input") || (file && event.target !== element("cells"))) return;
  event.preventDefault();
  openPasted(event.clipboardData.getData("text/plain"));
});

for (const choice of document.querySelectorAll("[data-sample]")) {
  choice.addEventListener("click", async () => {
    const sample = SAMPLES[choice.dataset.sample];
    open(new File([await unpack(JSON.parse(element("samples").textContent)[sample.file]).blob()], sample.file), sample);
  });
}

document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  const { items, files } = event.dataTransfer;
  if (files.length > 1 || items[0]?.webkitGetAsEntry()?.isDirectory) {
    refuse("The page reads one file at a time. For a folder of parts, use the Wilks command-line tool.");
  } else if (files.length === 1) {
    open(files[0]);
  }
});

element("stop").addEventListener("click", () => refuse("You stopped the analysis. Change anything to run it again."));
element("print").addEventListener("click", () => nextAnswer().then(() => window.print()));
element("save").addEventListener("click", async () => {
  const { html } = await nextAnswer();
  save(`${file.name.replace(/\.[^.]*$/, "")}-report.html`, "text/html", html);
});
element("copy").addEventListener("click", () =>
  copy("The paragraph and its references are copied.", { "text/plain": nextAnswer().then(({ paper }) => paper.join("\n\n")) }),
);
analyse();
