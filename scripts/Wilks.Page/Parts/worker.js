// The worker. Its first message holds the .NET runtime's files, and each later one a file to analyse.
self.dotnetSidecar = true;
self.postJson = (json) => self.postMessage(JSON.parse(json));

/** Starts the runtime from memory. Its scripts expect an address of their own, which nothing ever visits. */
async function start(files) {
  const scripts = {};
  for (const name of Object.keys(files).filter((each) => each.endsWith(".js"))) {
    const source = await unpack(files[name]).text();
    const placed = source.replaceAll("import.meta.url", JSON.stringify(`file:///wilks/${name}`));
    scripts[name] = URL.createObjectURL(new Blob([placed], { type: "text/javascript" }));
  }

  const respond = async (name) => unpack(files[name], "application/wasm");
  const { dotnet } = await import(scripts["dotnet.js"]);
  const runtime = await dotnet.withResourceLoader((_, name) => scripts[name] ?? respond(name)).create();
  return (await runtime.getAssemblyExports("Wilks.Page")).Wilks.Page.Engine;
}

let started;

self.addEventListener("message", async ({ data }) => {
  try {
    const engine = await (started ??= start(JSON.parse(data)));
    if (!data.file) return;
    const bytes = data.file.size > engine.MostBytes() ? new ArrayBuffer(0) : await data.file.arrayBuffer();
    engine.Analyse(new Uint8Array(bytes), data.file.size, JSON.stringify(data.request));
  } catch (fault) {
    const message = fault.name === "NotReadableError"
      ? "The file has changed or moved since you chose it. Choose it again."
      : `Wilks could not finish in this browser (${fault.message}). Try a current Chrome or Firefox, or the Wilks command-line tool.`;
    self.postMessage({ kind: "refusal", message, notes: [] });
  }
});
