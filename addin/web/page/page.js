// What the page does: take files, ask Python, and show the reply.
const MOST_MEGABYTES = 50, EXAMPLE = "example.csv";
let worker, started, form, abandon;
// The files in hand, what Python says that they are, and what the user has set. `carried` says what became of
// the settings of the files before, and `offered` is an export that a tracker has not been asked to take.
let files = [], known = {}, options = {}, lastReview = null, carried = [], offered = null, reasons = {};

function setStatus(text, { progress, isBusy = true } = {}) {
  byId("status").textContent = text;
  byId("progress").hidden = !isBusy;
  if (progress === undefined) byId("progress").removeAttribute("value");
  else byId("progress").value = progress;
}

function exchange(message) {
  return new Promise((resolve, reject) => {
    worker.onerror = () => reject(new Error("This browser cannot run Bugcurve. Use a recent Edge, Chrome, Firefox or Safari."));
    worker.onmessage = ({ data }) => {
      if (data.status) setStatus(data.status, data);
      else if (data.fault) reject(new Error(`Bugcurve was stopped by a fault of its own (${data.fault}). Please report it.`));
      else resolve(data.reply);
    };
    worker.postMessage(message);
  });
}

function startPython() {
  worker?.terminate();
  worker = new Worker(`data:text/javascript,${encodeURIComponent(byId("worker").text)}`, { type: "module" });
  const pieces = [...document.querySelectorAll(".payload")].map(piece => piece.text);
  started = exchange({ pieces, request: { task: "start" } }).then(reply => {
    form = reply;
    setStatus("Bugcurve has started.", { isBusy: false });
    document.body.dataset.state ??= "idle";
  });
  started.catch(fault => { setStatus("", { isBusy: false }); show([panel("bad", "Bugcurve did not start", paragraph(fault.message))]); });
}

function setBusy(isBusy) {
  document.body.dataset.state = isBusy ? "busy" : "idle";
  for (const control of document.querySelectorAll("button, input, select, textarea")) control.disabled = isBusy && control.id !== "cancel";
  byId("cancel").hidden = !isBusy;
}

// Runs one thing that the user asked for. `steps` is given a function that makes a request of Python.
async function perform(activity, steps) {
  if (document.body.dataset.state === "busy") return;
  const cancelled = new Promise((_, reject) => { abandon = () => reject(null); });
  const ask = async request => {
    await Promise.race([started, cancelled]);
    setStatus(activity);
    const reply = await Promise.race([exchange({ request, files }), cancelled]);
    document.body.dataset.memory = reply.memory;
    return reply;
  };
  markStale("This answer is being replaced.");
  setBusy(true);
  try {
    await steps(ask);
    setStatus("Done.", { isBusy: false });
  } catch (fault) {
    show([fault ? panel("bad", "That did not work", paragraph(fault.message)) : panel("", "Cancelled", paragraph("Your files are as they were."))]);
    startPython();
  }
  setBusy(false);
}

function show(parts) {
  const result = byId("result");
  for (const link of result.querySelectorAll("a.save")) URL.revokeObjectURL(link.href);
  result.classList.remove("stale");
  result.replaceChildren(...parts.filter(Boolean));
  if (!parts.length) return;
  result.focus({ preventScroll: true });
  result.scrollIntoView();
}

// An answer to other settings must not pass for the answer to these, nor be saved as it.
function markStale(why) {
  const result = byId("result");
  if (!result.querySelector("a.save")) return;
  for (const link of result.querySelectorAll("a.save, .point button, button.point, form.task, .why")) link.hidden = true;
  result.classList.add("stale");
  result.prepend(panel("caution why", null, why));
}

function saveLink({ save, content }) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  return element("p", { className: "row" }, element("a", { className: "save", href, download: save }, `Save ${save}`));
}

function showReply(reply) {
  const before = carried.length > 0 && panel("caution", null, carried.map(line => paragraph(line)));
  if (reply.refusal) show([panel("bad", "Bugcurve cannot go on", paragraph(reply.refusal)), before]);
  else if (reply.question) show([...drawQuestion(reply, addOptions), before]);
  else if (reply.review) show([before, ...drawReview(reply.review, saveLink(reply), { ...reviewActions, decisionForm: decisionOn(reply) })]);
  else if (reply.audit) show(drawAudit(reply.audit, saveLink(reply)));
  else show([panel("", null, reply.lines.map(line => paragraph(line))), saveLink(reply)]);
}

const reviewActions = {
  name: () => options.answered_by ?? "",
  setName: name => { if (name.trim()) options.answered_by = name.trim(); else delete options.answered_by; },
  // A new answer takes the place of any earlier one to the same point.
  answer(name, tokens) {
    const ids = tokens.map(token => token.split("@")[0]);
    for (const key of ["confirm", "reject"]) {
      options[key] = (options[key] ?? []).filter(token => !ids.includes(token.split("@")[0]));
      if (!options[key].length) delete options[key];
    }
    addOptions({ [name]: tokens });
  },
  accept(id, { by, why }) {
    reasons[id] = why;
    reviewActions.setName(by);
    addOptions({ accept: [id] });
  },
};

// The decision goes into the tracker that was just made, which then takes the place of the files in hand.
const decisionOn = ({ save, content }) => drawDecisionForm(typed => perform("Recording the decision.", async ask => {
  startAgain();
  files = [{ name: save, content }];
  known = await identify(ask);
  showFiles();
  await workOn(ask, "decide", typed);
}));

function addOptions(more) {
  for (const [name, value] of Object.entries(more)) options[name] = Array.isArray(value) ? [...(options[name] ?? []), ...value] : value;
  perform("Reading the export.", review);
}

// A tracker keeps its own settings, so it is told only of those that the user has changed.
async function review(ask) {
  const kept = known.options ?? {}, differs = name => JSON.stringify(options[name]) !== JSON.stringify(kept[name]);
  const given = Object.fromEntries(Object.entries(options).filter(([name]) => differs(name)));
  showSettings();
  const reply = await ask({ task: "review", export: known.export, book: known.book, options: given, why: reasons, clear: Object.keys(kept).filter(differs) });
  if (reply.review) lastReview = reply.review;
  showSettings(reply.settled_by);
  showReply(reply);
}

function showSettings(wanted = []) {
  const changed = () => markStale("The settings have changed. Press Review for the new answer.");
  byId("settings").replaceChildren(...drawSettings(form, options, lastReview, wanted, changed));
  byId("settings").hidden = false;
  setBusy(true);
}

function showFiles() {
  const { book, template, is_old } = known, isAlone = Boolean(book) && !known.export;
  const isTracker = isAlone && template === "tracker";
  const task = (name, activity) => typed => perform(activity, ask => workOn(ask, name, typed instanceof Event ? {} : typed));
  byId("chosen").textContent = book && known.export ? `Updating ${book} with ${known.export}` : book ?? known.export ?? "";
  byId("again").hidden = !files.length;
  byId("settings").hidden = true;
  byId("actions").replaceChildren(...[
    isAlone && offered && button(`Update it with ${offered.name}`, () => perform("Looking at the files.", ask => takeFiles(ask, [offered])), "main"),
    isAlone && button("Audit", task("audit", "Auditing the workbook."), offered ? "" : "main"),
    isAlone && button("Recalculate", task("recalc", "Recalculating the workbook.")),
    isAlone && is_old && button("Upgrade", task("upgrade", "Upgrading the workbook.")),
    isTracker && button("Update with a new export…", () => byId("files").click()),
    isTracker && button("Record the decision…", () => show([drawDecisionForm(task("decide", "Recording the decision."))])),
    isTracker && !is_old && button("Record this review", () => task("record", "Recording the review.")()),
    isTracker && button("Start the next release…", () =>
      show([drawForm("The next release", [["name", form.next_name, true]], "Make its tracker", task("next_release", "Making the next tracker."))])),
  ].filter(Boolean));
}

function startAgain() {
  [files, known, options, lastReview, carried, offered, reasons] = [[], {}, {}, null, [], null, {}];
  showFiles();
  show([]);
}

const identify = ask => ask({ task: "identify", files: files.map(file => file.name) });

// A new export goes into the tracker in hand, or else replaces the last export. A new tracker is never updated unasked.
async function takeFiles(ask, chosen, given = {}) {
  const before = { files, known, options }, hadExport = known.export && known.export !== EXAMPLE;
  startAgain();
  files = chosen;
  let reply = await identify(ask);
  const isExport = reply.export && !reply.book;
  if (isExport && before.known.template === "tracker") {
    const renamed = chosen.map(file => ({ ...file, name: file.name === before.known.book ? `new ${file.name}` : file.name }));
    files = [...before.files.filter(file => file.name === before.known.book), ...renamed];
    reply = await identify(ask);
  }
  if (reply.refusal) return showReply(reply);
  known = reply;
  options = structuredClone(known.options ?? given);
  // The name in a tracker is that of whoever answered last.
  delete options.answered_by;
  if (hadExport && known.template === "tracker" && !known.export) offered = before.files.find(file => file.name === before.known.export);
  if (hadExport && isExport) carried = carryTargets(before);
  showFiles();
  if (known.export) await review(ask);
  else show([panel("", null, "Choose what to do with this workbook. The file on your computer is never changed.")]);
}

// Only the targets pass from one export to the next, since the new one may be another product's. Returns what to say of that.
function carryTargets({ known: { export: name, options: inTracker = {} }, options: old }) {
  const own = Object.keys(old).filter(key => JSON.stringify(old[key]) !== JSON.stringify(inTracker[key]));
  // A find rate means nothing without its period.
  const targets = [...form.criteria.filter(key => key !== "target" || old.period), "period", "confidence"];
  const kept = own.filter(key => targets.includes(key)), cleared = own.filter(key => !targets.includes(key));
  for (const key of kept) options[key] = old[key];
  const named = keys => [...new Set(keys.map(key => `"${labelOf(form.fields, key)}"`))].join(", ");
  return [
    kept.length > 0 && `These targets were kept from ${name}: ${named(kept)}. Check that they suit this export.`,
    cleared.length > 0 && `These settings were about ${name}, so they were cleared: ${named(cleared)}.`,
  ].filter(Boolean);
}

// What comes of a workbook takes its place, so that the next step starts from there.
async function workOn(ask, task, typed) {
  const reply = await ask({ task, book: known.book, ...typed });
  if (reply.lines) {
    files = [{ name: reply.save, content: reply.content }];
    known = await identify(ask);
    showFiles();
  }
  showReply(reply);
}

function openFiles(list) {
  const chosen = [...list], large = chosen.find(file => file.size > MOST_MEGABYTES * 1e6);
  if (!chosen.length) return;
  const isBusy = document.body.dataset.state === "busy";
  byId("missed").textContent = isBusy ? `${chosen[0].name} was not taken, because Bugcurve was busy. Drop it again.` : "";
  perform("Looking at the files.", async ask => {
    const refuse = refusal => { startAgain(); showReply({ refusal }); };
    if (large) return refuse(`${large.name} is larger than ${MOST_MEGABYTES} MB. Export fewer columns, or one release.`);
    if (new Set(chosen.map(file => file.name)).size < chosen.length) return refuse("Two files have one name. Rename one of them.");
    // Some browsers do not let a worker read a file.
    const read = async file => ({ name: file.name.replace(/^-$|\//g, "_"), content: new Uint8Array(await file.arrayBuffer()) });
    const contents = await Promise.all(chosen.map(read)).catch(() => null);
    if (!contents) return refuse("That could not be read. Choose a file, and not a folder, and close it if it is open.");
    await takeFiles(ask, contents);
  });
}

byId("choose").onclick = () => byId("files").click();
byId("files").onchange = event => { openFiles(event.target.files); event.target.value = ""; };
byId("again").onclick = startAgain;
byId("cancel").onclick = () => abandon();
byId("settings").onsubmit = event => { event.preventDefault(); carried = []; perform("Reading the export.", review); };
byId("example").onclick = () => perform("Making the example.", async ask => {
  startAgain();
  const { save, content, options: criteria } = await ask({ task: "example" });
  await takeFiles(ask, [{ name: save, content }], criteria);
});
for (const choice of byId("templates").querySelectorAll("button")) {
  choice.onclick = () => perform("Making the workbook.", async ask => { startAgain(); showReply(await ask({ task: "new", template: choice.value })); });
}
ondragover = event => { event.preventDefault(); byId("drop").classList.add("over"); };
ondragleave = () => byId("drop").classList.remove("over");
ondrop = event => { event.preventDefault(); ondragleave(); openFiles(event.dataTransfer.files); };
startPython();
