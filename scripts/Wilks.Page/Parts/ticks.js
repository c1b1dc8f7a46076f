// Quick ways to set many of the columns' menus: a tick for each score, and sets for replicates.

/** With fewer scores than this, none can be spared. */
const FEWEST_TICKS = 3;

/** The boxes stay in place if the columns do, so that the keyboard keeps its focus. */
function showTicks(scores, tick) {
  const list = element("ticks");
  const key = JSON.stringify(scores.map(({ place, name }) => [place, name]));
  if (list.dataset.key !== key) {
    const box = (place) => make("input", { type: "checkbox", onchange: ({ target }) => tick([place], target.checked) });
    list.replaceChildren(...scores.map(({ place, name }) => make("label", {}, box(place), " ", name)));
    list.dataset.key = key;
  }

  list.querySelectorAll("input").forEach((box, k) => (box.checked = scores[k].isUsed));
  element("none").onclick = () => tick(scores.map(({ place }) => place), false);
  element("all").onclick = () => tick(scores.map(({ place }) => place), true);
  element("scores").hidden = scores.length < FEWEST_TICKS;
}

/** Names such as cuff1, cuff2, wrist1 and wrist2 plainly are replicates: two or more stems, each with several numbers. */
function offerSets(scores, most, accept) {
  const stems = new Map();
  for (const score of scores) {
    const stem = score.name.match(/^(.*?\p{L})[\s_.#-]*\d+$/u)?.[1].toLowerCase() ?? score.name;
    stems.set(stem, [...(stems.get(stem) ?? []), score]);
  }

  const sets = [...stems.values()].filter((set) => set.length > 1);
  const offer = element("replicates");
  offer.hidden = sets.length < 2 || sets.length > most;
  offer.firstChild.textContent = `These look like repeated readings: ${sets.map((set) => set.map(({ name }) => name).join(", ")).join("; ")}.`;
  offer.lastChild.onclick = () => accept(sets.map((set) => set.map(({ place }) => place)));
}
