// Joins the controls to the engine: any change of file, question or option runs the analysis again.

/** Each sample's question, and the menus that it sets. */
const SAMPLES = {
  devices: { file: "devices.csv", question: "agreement", roles: ["", "out", "score", "score", "out"] },
  grades: { file: "diagnoses.csv", question: "agreement" },
  sleep: { file: "sleep.csv", question: "symmetry" },
  reading: { file: "baumann.csv", question: "groups", roles: ["group"] },
  items: { file: "sites.csv", question: "reliability", roles: ["", "out", ...Array(6).fill("score")] },
};

const form = element("controls");
const question = () => form.elements.question.value;
const columns = new Columns(analyse);
const engine = new Engine(receive);
let file;

/** The options of the controls that bear on the question. */
function typedOptions() {
  const options = {};
  for (const control of form.querySelectorAll("[data-option]")) {
    const text = control.type === "checkbox" ? "" : control.value.trim();
    if (control.closest("[data-for][hidden]") || !(text || control.checked)) continue;
    const parts = { list: text.split(","), codes: text.split(/,\s+|;|\s+/), where: text.split(/[=,]/) }[control.dataset.option];
    const values = (parts ?? [text]).map((part) => part.trim()).filter(Boolean);
    if (control.dataset.option === "where" && values.length < 2) return "Write a condition as the column, an equals sign and its values, such as site = north, east.";
    options[control.name] = control.dataset.option === "codes" ? values.map((code) => code.split(",")) : [values];
  }
  return options;
}

function analyse() {
  for (const part of form.querySelectorAll("[data-for]")) part.hidden = !part.dataset.for.split(" ").includes(question());
  if (!file) return;
  columns.label(question());
  const wanted = [columns.options(question()), typedOptions()];
  const request = { name: file.name, question: question(), options: Object.assign({}, ...wanted) };
  const unsettled = wanted.find((options) => typeof options === "string");
  if (unsettled) return refuse(unsettled);
  element("command").textContent = commandFor(request);
  setState("working", "Starting…");
  element("progress").removeAttribute("value");
  engine.run(file, request);
}

function setState(state, status) {
  document.body.dataset.state = state;
  element("status").textContent = status;
  element("problem").textContent = "";
  element("report").replaceChildren();
}

function refuse(message) {
  engine.cancel();
  setState("refused", "");
  element("problem").textContent = message;
}

function receive(message) {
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
      columns.show(message, question());
      break;
    case "refusal":
      refuse(message.message);
      break;
    case "verdict":
      setState("working", "Drawing the report…");
      element("report").append(make("p", { id: "verdict", className: "verdict" }, message.verdict));
      break;
    case "answer":
      setState("answered", "");
      showReport(message, file.name);
      offer("reference", message.variables.filter((name) => !name.includes(" #")));
      break;
  }
}

/** Fills a menu whose choices come from the file. Its first choice stays. */
function offer(name, choices) {
  const menu = form.elements[name];
  const chosen = menu.value;
  menu.replaceChildren(menu.options[0], ...choices.map((choice) => new Option(choice)));
  menu.value = choices.includes(chosen) ? chosen : "";
  menu.closest("label").hidden = choices.length < 2;
}

function open(chosen, sample) {
  const asked = sample?.question ?? question();
  form.reset();
  form.elements.question.value = asked;
  ["sheet", "reference"].forEach((name) => offer(name, []));
  file = chosen;
  columns.reset(sample?.roles);
  element("name").textContent = file.name;
  element("notes").replaceChildren();
  element("data").hidden = false;
  analyse();
}

const openPasted = (text) => text.trim() && open(new File([text], "pasted.txt"));

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("change", ({ target }) => {
  // These change which columns there are.
  if (["sheet", "delimiter", "header", "skip", "encoding", "transpose"].includes(target.name)) columns.reset();
  if (target.name) analyse();
});

element("file").addEventListener("change", ({ target }) => {
  if (target.files.length > 0) open(target.files[0]);
  target.value = "";
});

element("cells").addEventListener("change", ({ target }) => openPasted(target.value));
document.addEventListener("paste", (event) => {
  if (event.target.matches?.("input")) return;
  event.preventDefault();
  openPasted(event.clipboardData.getData("text/plain"));
});

for (const button of document.querySelectorAll("[data-sample]")) {
  button.addEventListener("click", async () => {
    const sample = SAMPLES[button.dataset.sample];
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
element("print").addEventListener("click", () => window.print());
analyse();
