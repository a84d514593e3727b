// Drawing Python's replies. Each function returns the elements of the answer.
const LOOKS = { ready: "good", not_ready: "bad", too_early: "caution", met: "good", "not met": "bad", "not known": "caution", "if confirmed": "caution" };

// One click answers a point, or changes its answer. Points with one reason can be confirmed together.
function drawPoints(points, look, answer) {
  const choice = (point, name, words) => Object.assign(button(words, () => answer(name, [point.token])), { ariaPressed: String(point.answer === name) });
  const together = point => {
    const alike = points.filter(other => point.reason && !other.answer && other.reason === point.reason);
    return alike.length > 1 && alike[0] === point && button(`Yes to all ${alike.length} like this`, () => answer("confirm", alike.map(other => other.token)));
  };
  return points.map(point => panel(`${look} point`, null, paragraph(point.text),
    element("p", { className: "row" }, choice(point, "confirm", "Yes"), choice(point, "reject", `No, ${point.no}`), together(point))));
}

// Accept opens a short form under the table, for who accepts the defect and why.
function drawDefects(defects, { accept, name }) {
  const place = element("div");
  const ask = id => {
    place.replaceChildren(drawForm(`Accept ${id}`, [["by", "Who accepts it", true], ["why", "Why", true]], "Accept it", typed => accept(id, typed)));
    Object.assign(place.querySelector("input"), { value: name() }).focus();
  };
  const action = ({ id, accepted }) => accepted ? "yes" : id ? Object.assign(button("Accept…", () => ask(id), "point"), { ariaLabel: `Accept ${id}` }) : "";
  const rows = defects.map(each => [each.id, each.title, each.severity, each.state, each.owner, each.age, action(each)]);
  return element("div", {}, table(["ID", "Title", "Severity", "State", "Owner", "Days", "Accepted"], rows), place);
}

// `actions` has what the user can do from the review: answer, accept, give a name, and record the decision.
function drawReview(review, save, actions) {
  const { release, data_date, serious, serious_count } = review;
  const about = [release && `Release ${release}.`, data_date && `The data run to ${dayWords(new Date(data_date))}.`, review.accounting];
  const nameField = () => element("label", { className: "point" }, "Your name, which is recorded with your answers ",
    element("input", { name: "signer", value: actions.name(), oninput: event => actions.setName(event.target.value) }));
  const criteria = review.criteria.map(row => [row.name, row.target_words, row.now_words, row.last_words, row.met_words, row.outlook_words, row.odds]);
  const shown = serious_count > serious.length ? `the worst ${serious.length} of ${serious_count}` : serious_count;
  return [
    paragraph(about.filter(Boolean).join(" "), "note"),
    panel(LOOKS[review.readiness], review.headline, paragraph(review.verdict)),
    review.points.length > 0 && nameField(),
    ...drawPoints(review.points, "caution", actions.answer),
    ...review.warnings.map(text => panel("caution", null, `Warning: ${text}`)),
    ...review.record.map(text => paragraph(text)),
    review.later.length > 0 && folded(`Defects that stand out, which may need signing off before release: ${review.later.length}`,
      review.points.length === 0 && nameField(), drawPoints(review.later, "", actions.answer)),
    review.answered.length > 0 && folded("Change an answer", drawPoints(review.answered, "", actions.answer)),
    review.changes.length > 0 && paragraph(`${review.changes.map(line => line.replace(/ {2,}/, ": ")).join(". ")}.`),
    save,
    element("h3", {}, "Exit criteria"),
    table(["Criterion", "Target", "Now", "Last review", "Met?", review.outlook_heading, "Odds it is met"], criteria, (value, index) => index === 4 ? LOOKS[value] ?? "" : ""),
    paragraph(review.outlook.join(" "), "note"),
    review.what_changed.length > 0 && element("h3", {}, review.changes_heading),
    ...review.what_changed.map(line => line.startsWith("Loosened") ? panel("caution", null, line) : paragraph(line)),
    serious.length > 0 && element("h3", {}, `Open serious defects: ${shown}`),
    serious.length > 0 && drawDefects(serious, actions),
    review.others.length > 0 && folded(`Other open defects: ${review.other_count > review.others.length ? `the worst ${review.others.length} of ` : ""}${review.other_count}`,
      drawDefects(review.others, actions)),
    review.backlog && element("h3", {}, "Open defects over time"),
    review.backlog && drawChart(review.backlog),
    element("h3", {}, "Found and closed so far"),
    drawChart(review.chart),
    actions.decisionForm,
    paragraph(review.rechecked, "note"),
    folded("How the export was read", paragraph(review.notes), table(["What", "As read"], Object.entries(review.read))),
  ];
}

function drawAudit(audit, save) {
  const remarks = (title, rows) => rows.length > 0 && [element("h3", {}, title), table(["Where", "What the audit saw"], rows)];
  const versions = Object.entries(audit.versions).map(([name, version]) => `${name.replace("_", " ")} ${version}`).join(", ");
  return [
    panel(audit.clean ? "" : "bad", audit.headline, paragraph("Clean means that the results follow from the inputs. It does not mean ready to release.")),
    paragraph(audit.verdict && `The workbook's verdict: ${audit.verdict}`),
    save,
    remarks("Findings, which fail the audit (the report has them all)", audit.findings),
    remarks("Notices, which you should read", audit.notices),
    paragraph(`SHA-256 of ${audit.file}: ${audit.sha256}`, "note"),
    paragraph(`Versions: ${versions}`, "note"),
  ].flat();
}

// `entries` have a name, a label and whether they are required. `submit` is given what was typed, by name.
function drawForm(title, entries, action, submit) {
  const inputs = entries.map(([name, , required]) => element("input", { name, type: "text", required }));
  const onsubmit = event => { event.preventDefault(); submit(Object.fromEntries(inputs.map(input => [input.name, input.value]))); };
  return element("form", { className: "panel task", onsubmit }, element("h3", {}, title),
    entries.map(([, label], at) => element("label", {}, `${label} `, inputs[at])), element("p", { className: "row" }, element("button", {}, action)));
}

const drawDecisionForm = submit => drawForm("The meeting's decision",
  [["decision", "What was decided", true], ["by", "Who decided it", true], ["conditions", "Conditions and exceptions", false]], "Record the decision", submit);

function drawQuestion({ question, answers }, choose) {
  const offered = answer => element("p", { className: "row" }, button(answer.label, () => choose(answer.options)), element("small", {}, answer.sample));
  return [panel("caution", "A question about your export", paragraph(question), answers.map(offered))];
}
