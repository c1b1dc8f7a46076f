// The controls as the tool's options.

/** The options of the controls that bear on the question. */
function typedOptions(form) {
  const options = {};
  for (const control of form.querySelectorAll("[data-option]")) {
    const text = control.type === "checkbox" ? "" : control.value.trim();
    if (control.closest("[data-for][hidden]") || !(text || control.checked)) continue;
    if (control.dataset.option === "sets") {
      const sets = text.split(";").filter((set) => set.trim()).map((set) => set.split(/[=,]/).map((part) => part.trim()).filter(Boolean));
      if (!text.includes("=") || sets.some((set) => set.length < 2)) return "Write each set as its name, an equals sign and its columns, such as calm = q1:q4; drive = q5:q8.";
      options[control.name] = sets;
      continue;
    }
    const parts = { list: text.split(","), numbers: text.split(/,\s+|;|\s+/), codes: text.split(/,\s+|;|\s+/), where: text.split(/[=,]/) }[control.dataset.option];
    const values = (parts ?? [text]).map((part) => part.trim()).filter(Boolean);
    if (control.dataset.option === "where" && values.length < 2) return "Write a condition as the column, an equals sign and its values, such as site = north, east.";
    options[control.name] = control.dataset.option === "codes" ? values.map((code) => code.split(",")) : [values];
  }
  return options;
}

/** The command that gives the same result, quoted for a Unix shell. */
function commandFor({ name, question, options }) {
  const quoted = (word) => (/^[\w.,+:=%\/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  const listed = (values) => values.map((value) => value.replaceAll(",", "\\,")).join(",");
  const word = (option, values) => {
    const isList = !["group", "count", "occasion", "order", "cluster", "sheet", "reference", "unit"].includes(option);
    const value = ["where", "each"].includes(option) ? `${values[0]}=${listed(values.slice(1))}` : isList ? listed(values) : values[0];
    return values.length === 0 ? `--${option}` : `--${option}${value.startsWith("-") ? "=" : " "}${quoted(value)}`;
  };
  const words = Object.entries(options).flatMap(([option, uses]) => uses.map((values) => word(option, values)));
  return ["wilks", question, quoted(name), ...words].join(" ");
}
