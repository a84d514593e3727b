// Building elements. Text is only ever added as text, so nothing from a file can become markup.
const byId = id => document.getElementById(id);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat().filter(child => child !== null && child !== undefined && child !== false));
  return made;
}

const paragraph = (text, className = "") => element("p", { className }, text ?? "");
const button = (text, onclick, className = "") => element("button", { type: "button", onclick, className }, text);
const panel = (look, headline, ...rest) =>
  element("div", { className: `panel ${look}` }, headline && element("h2", {}, headline), ...rest);
const folded = (title, ...children) => element("details", {}, element("summary", {}, title), ...children);

function table(headings, rows, lookOf = () => "") {
  const cell = (value, index) => {
    const made = element("td", { className: lookOf(value, index) }, value instanceof Node ? value : String(value ?? "") || null);
    made.dataset.heading = headings[index];
    return made;
  };
  return element("div", { className: "scroll" }, element("table", {},
    element("thead", {}, element("tr", {}, headings.map(text => element("th", { scope: "col" }, text)))),
    element("tbody", {}, rows.map(row => element("tr", {}, row.map(cell))))));
}

const dayWords = day => day.toLocaleDateString("en-GB", { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });
