// The table of first rows, with a menu for each column; and the options that those menus stand for.

const SETS = ["A", "B", "C", "D", "E", "F"];

/** Each choice of a column's menu, and the questions that it bears on, if not all. */
const ROLES = [
  ["score", "Score"],
  ["out", "Leave out"],
  ["reverse", "Reversed score"],
  ["group", "Group", ["groups", "symmetry"]],
  ["anchor", "Anchor, which all groups took", ["groups"]],
  ["person", "Person, class or site"],
  ["form", "Form, with one score in each row"],
  ["occasion", "Occasion", ["agreement"]],
  ["order", "Order of the forms", ["symmetry"]],
  ["count", "Count of people"],
  ...SETS.map((set) => [`set ${set}`, `Set ${set}`, ["agreement", "symmetry"]]),
];

class Columns {
  #names = [];
  /** What the reader took each column for when it was left to itself. */
  #judged = [];
  #chosen = [];
  #changed;

  constructor(changed) {
    this.#changed = changed;
  }

  /** Forgets the table. A sample brings its own choices, by position. */
  reset(chosen = []) {
    [this.#names, this.#judged, this.#chosen] = [[], [], [...chosen]];
    element("preview").replaceChildren();
    element("scores").hidden = element("replicates").hidden = true;
  }

  /** Whether the table has these columns. */
  has(names) {
    return JSON.stringify(names) === JSON.stringify(this.#names);
  }

  /** Shows a preview from the reader. The menus stay in place if the columns do, so that the keyboard keeps its focus. */
  show({ names, rows, uses }, question) {
    if (!this.has(names)) {
      const menus = names.map((name, j) => make("th", { scope: "col" }, make("label", {}, make("span", {}, name), this.#menu(j))));
      element("preview").replaceChildren(make("thead", {}, make("tr", {}, ...menus)), make("tbody", {}));
      this.#names = names;
    }

    const cells = (row) => make("tr", {}, ...row.map((cell) => make("td", {}, cell)));
    element("preview").tBodies[0].replaceChildren(...rows.map(cells));
    uses?.forEach((use, j) => (this.#judged[j] = this.#role(j, question) ? this.#judged[j] : use || this.#judged[j]));
    this.label(question);
  }

  label(question) {
    element("preview").querySelectorAll("select").forEach((menu, j) => {
      const judged = this.#judged[j] === "a score" ? "Score" : this.#judged[j] ? `Left out: ${this.#judged[j]}` : "Choose…";
      const choices = ROLES.filter(([, , questions]) => questions?.includes(question) ?? true);
      menu.replaceChildren(new Option(judged, ""), ...choices.map(([value, text]) => new Option(text, value)));
      menu.value = this.#role(j, question);
      for (const row of element("preview").rows) row.cells[j].classList.toggle("unused", !this.#isUsed(j, question));
    });

    const scores = this.#names
      .map((name, place) => ({ name, place, role: this.#role(place, question), isUsed: this.#isUsed(place, question) }))
      .filter(({ place, role }) => ["score", "reverse"].includes(role) || (["", "out"].includes(role) && (this.#judged[place] ?? "a score") === "a score"));
    showTicks(scores, (places, isTicked) => {
      const changed = places.filter((j) => this.#isUsed(j, question) !== isTicked);
      this.#choose(changed.map((j) => [j, !isTicked ? "out" : this.#judged[j] ? "" : "score"]));
    });
    const mayHaveSets = question === "agreement" && !this.#chosen.some((role) => role?.startsWith("set") || role === "form");
    offerSets(mayHaveSets ? scores.filter(({ isUsed }) => isUsed) : [], SETS.length, (sets) =>
      this.#choose(sets.flatMap((set, k) => set.map((j) => [j, `set ${SETS[k]}`]))),
    );
  }

  /** The options that the menus stand for; or a text that says what is still to be chosen. */
  options(question) {
    const having = (...roles) => this.#places().filter((j) => roles.includes(this.#role(j, question)));
    const judged = (use) => having("").filter((j) => this.#judged[j] === use);
    const named = (places) => places.map((j) => this.#reference(j));
    const given = Object.entries({ group: "group", count: "count", occasion: "occasion", order: "order", anchor: "anchor", reverse: "reverse" })
      .map(([option, role]) => [option, named(having(role))])
      .filter(([, columns]) => columns.length > 0);
    const joined = (option, columns) => (["group", "occasion", "order"].includes(option) ? [columns.join("+")] : columns);
    const options = Object.fromEntries(given.map(([option, columns]) => [option, [joined(option, columns)]]));
    if (having("count").length > 1) return "Only one column can be “Count of people”. Change the menu of the other.";

    if (having("form").length > 0) {
      const person = named(having("person").length > 0 ? having("person") : judged("an identifier").slice(0, 1)).join("+");
      const scores = named(having("score").length > 0 ? having("score") : judged("a score"));
      if (!person) return "Each row holds one score. Now choose “Person, class or site” for the column that says who was measured.";
      if (scores.length !== 1) return "Each row holds one score. Now choose “Score” for the one column that holds it.";
      return { ...options, long: [[person, named(having("form")).join("+"), scores[0]]] };
    }

    if (having("person").length > 0) options.cluster = [[named(having("person")).join("+")]];
    const scores = [...having("score", "reverse", "anchor"), ...judged("a score")].sort((a, b) => a - b);
    const sets = SETS.map((set) => having(`set ${set}`)).filter((set) => set.length > 0);
    // A score that is in no set is a set of its own.
    if (sets.length > 0) return { ...options, set: [...sets, ...scores.map((j) => [j])].map(named) };
    const isAsJudged = having("out").length === 0 && scores.every((j) => this.#judged[j] === "a score");
    if (!isAsJudged && scores.length === 0) return "Tick the scores to use, or choose “Score” in their menus.";
    return isAsJudged ? options : { ...options, columns: [named(scores)] };
  }

  #places() {
    return Array.from({ length: Math.max(this.#names.length, this.#chosen.length) }, (_, j) => j);
  }

  #isUsed(j, question) {
    const role = this.#role(j, question);
    return role ? role !== "out" : this.#judged[j] === "a score";
  }

  #choose(choices) {
    for (const [j, role] of choices) this.#chosen[j] = role;
    this.#changed();
  }

  /** A choice that does not bear on the question waits until it does. */
  #role(j, question) {
    const [role, , questions] = ROLES.find(([value]) => value === this.#chosen[j]) ?? [""];
    return (questions?.includes(question) ?? true) ? role : "";
  }

  /** A column's name; or its position, where a name would not do. */
  #reference(j) {
    const name = this.#names[j];
    const isPlain = name && !/[,+]/.test(name) && this.#names.filter((other) => other.toLowerCase() === name.toLowerCase()).length === 1;
    return isPlain ? name : `#${j + 1}`;
  }

  #menu(j) {
    const menu = make("select", {});
    menu.addEventListener("change", () => this.#choose([[j, menu.value]]));
    return menu;
  }
}
