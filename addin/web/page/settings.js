// The form of the release and its criteria. `options` has what is set, under the names of Python's options.
const sectionsFor = criteria => ({
  "The release": ["release", "unversioned", "deadline"],
  "Exit criteria": criteria,
  "Tests": ["tests_planned", "tests_run", "tests_passed"],
  "Accepted defects": ["accept"],
});
const ALWAYS_OPEN = ["The release", "Exit criteria"];
// These have buttons or cells of their own, or do not bear on this page.
const ELSEWHERE = ["confirm", "reject", "answered_by", "release_dates", "as_of", "model", "method"];
const OWN_WORDS = {
  max_serious: { help: "Blank counts as 0." },
  target: { help: "New defects in that time." },
  accept: { separator: /[\n,;]/, help: "Their IDs. To say who accepts one and why, press Accept in its row." },
  confirm: { label: "Your answers" },
  reject: { label: "Your answers" },
  day_first: { label: "Dates have the day first" },
  month_first: { label: "Dates have the month first" },
  year_first: { label: "Dates have the year first" },
  closed: { label: "States that mean closed", help: "" },
  open: { label: "States that mean open", help: "" },
  serious: { label: "Severities that are serious", help: "" },
  where: { help: "Such as Component=Search, or Component!=Docs." },
};

const labelOf = (fields, name) => OWN_WORDS[name]?.label ?? fields[name].label;

function inputFor({ kind, choices, separator = "\n" }, value, change) {
  if (kind === "switch") return element("input", { type: "checkbox", checked: Boolean(value), onchange: e => change(e.target.checked) });
  if (kind === "list") {
    const lines = text => text.split(separator).map(line => line.trim()).filter(Boolean);
    return element("textarea", { rows: 2, placeholder: "One on each line", value: (value ?? []).join("\n"), oninput: e => change(lines(e.target.value)) });
  }
  if (choices.length) {
    const offered = [...new Set(["", ...choices, value ?? ""])].map(word => element("option", { value: word, selected: word === (value ?? "") }, word));
    return element("select", { onchange: e => change(e.target.value) }, offered);
  }
  if (kind === "text" || kind === "date") return element("input", { type: kind, value: value ?? "", oninput: e => change(e.target.value.trim()) });
  const scale = kind === "percent" ? 100 : 1, limits = { type: "number", step: "any", min: 0, ...(scale > 1 && { max: 100 }) };
  const shown = value === undefined ? "" : Number((value * scale).toPrecision(12));
  return element("input", { ...limits, value: shown, oninput: e => change(e.target.value === "" ? "" : e.target.valueAsNumber / scale) });
}

// `last` is the latest review of this export, if there is one. `wanted` are the options that a refusal asks for.
function drawSettings({ fields, criteria }, options, last, wanted, changed) {
  const releases = last?.releases.map(release => release.name) ?? [], SECTIONS = sectionsFor(criteria);
  // A log of counts has a unit of its own. A list is counted in the period that stands beside the find rate.
  const hasPeriod = !last || Boolean(last.period), period = () => options.period ?? last?.period ?? "week";
  const set = (name, value) => {
    if (value === "" || value === false || value.length === 0) delete options[name];
    else options[name] = value;
    if (name === "target" && hasPeriod) options.period = period();
    changed();
  };
  const labelled = name => {
    const field = { ...fields[name], ...OWN_WORDS[name], ...(name === "release" && { choices: releases }) };
    const input = Object.assign(inputFor(field, options[name], value => set(name, value)), { name });
    const entry = name === "target" ? element("span", { className: "rate" }, input, " per ", unit()) : input;
    return element("label", {}, field.label + (field.kind === "percent" ? " (%) " : " "), entry, element("small", {}, field.help));
  };
  const unit = () => {
    if (!hasPeriod) return last.unit ?? "time unit";
    // A blank would let the unit change by itself.
    const oninput = e => set("period", e.target.value.trim() || period()), onblur = e => { e.target.value = period(); };
    const input = element("input", { name: "period", ariaLabel: "Period", value: period(), oninput, onblur });
    input.setAttribute("list", "periods");
    return element("span", {}, input, element("datalist", { id: "periods" }, fields.period.choices.map(value => element("option", { value }))));
  };
  const dateOf = release => {
    const isIts = entry => entry.slice(0, entry.lastIndexOf("=")) === release, dates = () => options.release_dates ?? [];
    const change = day => set("release_dates", [...dates().filter(entry => !isIts(entry)), ...(day ? [`${release}=${day}`] : [])]);
    return element("label", {}, `${release} went out on`, inputFor({ kind: "date", choices: [] }, dates().find(isIts)?.split("=").pop(), change));
  };
  const placed = [...Object.values(SECTIONS).flat(), ...ELSEWHERE, ...(hasPeriod ? ["period"] : [])];
  const sections = { ...SECTIONS, "How the export is read": Object.keys(fields).filter(name => !placed.includes(name)) };
  const parts = Object.entries(sections).map(([title, names]) => ALWAYS_OPEN.includes(title)
    ? element("div", {}, element("h3", {}, title), names.map(labelled))
    : Object.assign(folded(title, names.map(labelled)), { open: names.some(name => wanted.includes(name) || name in options) }));
  if (releases.length > 1) {
    const earlier = releases.filter(name => name !== options.release).slice(0, 8);
    parts.splice(3, 0, folded("Earlier releases", element("small", {}, "Their dates improve the outlook."), earlier.map(dateOf)));
  }
  const forget = () => { delete options.confirm; delete options.reject; byId("settings").requestSubmit(); };
  const submit = element("p", { className: "row" }, element("button", { id: "review", className: "main" }, "Review"),
    Boolean(options.confirm || options.reject) && button("Forget my answers", forget));
  parts.splice(2, 0, submit);
  return parts;
}
