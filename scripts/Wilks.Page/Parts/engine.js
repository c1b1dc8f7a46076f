/** Runs one analysis at a time in a worker. A worker that is busy cannot listen, so to cancel is to replace it. */
class Engine {
  #worker;
  #isBusy = false;
  #listen;

  constructor(listen) {
    this.#listen = listen;
    this.#restart();
  }

  run(file, request) {
    this.cancel();
    this.#isBusy = true;
    this.#worker.postMessage({ file, request });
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
      if (data.kind === "answer" || data.kind === "refusal") this.#isBusy = false;
      this.#listen(data);
    });
  }
}
