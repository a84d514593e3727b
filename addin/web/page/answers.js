// Drawing Python's replies. Each function returns the elements of the answer.
const LOOKS = { ready: "good", not_ready: "bad", too_early: "caution", met: "good", "not met": "bad", "not known": "caution", "if confirmed": "caution" };

function drawReview(review, save, answerPoint) {
  const { release, data_date, serious, serious_count } = review;
  const about = [release && `Release ${release}.`, data_date && `The data run to ${dayWords(new Date(data_date))}.`, review.accounting];
  const point = ({ token, text, no }) => panel("caution point", null, paragraph(text), element("p", { className: "row" },
    button("Yes", () => answerPoint("confirm", token)), button(`No, ${no}`, () => answerPoint("reject", token))));
  const criteria = review.criteria.map(row => [row.name, row.target_words, row.now_words, row.met_words, row.outlook_words, row.odds]);
  const shown = serious_count > serious.length ? `the worst ${serious.length} of ${serious_count}` : serious_count;
  return [
    paragraph(about.filter(Boolean).join(" "), "note"),
    panel(LOOKS[review.readiness], review.headline, paragraph(review.verdict)),
    ...review.points.map(point),
    ...review.warnings.map(text => panel("caution", null, `Warning: ${text}`)),
    ...review.record.map(text => paragraph(text)),
    review.changes.length > 0 && paragraph(`${review.changes.map(line => line.replace(/ {2,}/, ": ")).join(". ")}.`),
    save,
    element("h3", {}, "Exit criteria"),
    table(["Criterion", "Target", "Now", "Met?", review.outlook_heading, "Odds it is met"], criteria, (value, index) => index === 3 ? LOOKS[value] ?? "" : ""),
    paragraph(review.outlook.join(" "), "note"),
    serious.length > 0 && element("h3", {}, `Open serious defects: ${shown}`),
    serious.length > 0 && table(["ID", "Title", "Severity", "State", "Owner", "Days", "Accepted"],
      serious.map(each => [each.id, each.title, each.severity, each.state, each.owner, each.age, each.accepted ? "yes" : ""])),
    element("h3", {}, "Found and closed so far"),
    drawChart(review.chart),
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

function drawQuestion({ question, answers }, choose) {
  const offered = answer => element("p", { className: "row" }, button(answer.label, () => choose(answer.options)), element("small", {}, answer.sample));
  return [panel("caution", "A question about your export", paragraph(question), answers.map(offered))];
}
