/** Runs one analysis at a time in a worker. A worker that is busy cannot listen, so to cancel is to replace it. */
class Engine {
  #worker;
  #isBusy = false;
  #listen;

  constructor(listen) {
    this.#listen = listen;
    if (Engine.canRun) this.#restart();
  }

  /** False where a security setting has turned WebAssembly off. */
  static get canRun() {
    try {
      return new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)) instanceof WebAssembly.Module;
    } catch {
      return false;
    }
  }

  run(bytes, request) {
    this.cancel();
    this.#isBusy = true;
    this.#worker.postMessage({ bytes, request });
  }

  cancel() {
    if (this.#isBusy) this.#restart();
  }

  #restart() {
    this.#worker?.terminate();
    this.#isBusy = false;
    const source = new Blob([element("worker").textContent], { type: "text/javascript" });
    const worker = (this.#worker = new Worker(URL.createObjectURL(source)));
    worker.postMessage(element("runtime").textContent);
    worker.addEventListener("message", ({ data }) => {
      if (worker !== this.#worker) return;
      if (["answer", "question", "refusal"].includes(data.kind)) this.#isBusy = false;
      this.#listen(data);
    });
  }
}
