// The worker. Its first message holds the .NET runtime's files, and each later one a file to analyse.
self.dotnetSidecar = true;
self.postJson = (json) => self.postMessage(JSON.parse(json));

/**
 * Starts the runtime from memory. Its scripts expect an address of their own, which nothing ever visits.
 * WebKit does not let a page on a disk import them as blobs.
 */
async function start(files) {
  const scripts = {};
  for (const name of Object.keys(files).filter((each) => each.endsWith(".js"))) {
    const source = await unpack(files[name]).text();
    const placed = source.replaceAll("import.meta.url", JSON.stringify(`file:///wilks/${name}`));
    scripts[name] = `data:text/javascript;charset=utf-8,${encodeURIComponent(placed)}`;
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
    if (data.bytes) engine.Analyse(data.bytes, JSON.stringify(data.request));
  } catch (fault) {
    const cause = String(fault.message ?? fault).slice(0, 200);
    const message = `Wilks could not finish in this browser (${cause}). Try a current browser, or the Wilks command-line tool.`;
    self.postMessage({ kind: "refusal", message, notes: [] });
  }
});
