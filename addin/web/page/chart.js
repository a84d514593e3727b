// One of the tracker's charts, from the points that its workbook draws.
function drawChart({ lines, range, deadline, has_dates, x_title }) {
  const width = Math.min(720, Math.max(320, byId("result").clientWidth)), height = 280, left = 48, bottom = 36, margin = 12;
  const shape = (tag, attributes, text = "") => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.textContent = text;
    return made;
  };
  const every = [...range, ...lines.flatMap(line => line.points)], xs = every.map(([x]) => x);
  const first = Math.min(...xs), span = Math.max(...xs) - first || 1, most = Math.max(1, ...every.map(([, y]) => y));
  const power = 10 ** Math.floor(Math.log10(most / 4)), step = Math.max(1, power * [1, 2, 5, 10].find(n => n * power >= most / 5));
  const top = step * Math.ceil(most / step);
  const across = x => left + (x - first) / span * (width - left - margin);
  const up = y => height - bottom - y / top * (height - bottom - margin);
  const path = points => points.map(([x, y]) => `${across(x)},${up(y)}`).join(" ");

  const chart = shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `A chart of defects: ${lines.map(line => line.name).join(", ")}` });
  for (let y = 0; y <= top; y += step) {
    chart.append(shape("line", { class: "grid", x1: left, x2: width - margin, y1: up(y), y2: up(y) }),
      shape("text", { x: left - 6, y: up(y) + 4, "text-anchor": "end" }, y.toLocaleString("en-GB")));
  }
  for (const [share, anchor] of [[0, "start"], [0.5, "middle"], [1, "end"]]) {
    const x = first + share * span;
    const words = has_dates ? dayWords(new Date(Date.UTC(1899, 11, 30 + Math.round(x)))) : String(Number(x.toPrecision(3)));
    chart.append(shape("text", { x: across(x), y: height - bottom + 18, "text-anchor": anchor }, words));
  }
  chart.append(shape("text", { x: (left + width) / 2, y: height - 2, "text-anchor": "middle" }, x_title), shape("polygon", { points: path(range) }));
  const drawn = deadline === null ? lines : [...lines, { name: "Deadline", look: "deadline", points: [[deadline, 0], [deadline, top]] }];
  chart.append(...drawn.map(line => shape("polyline", { class: line.look, points: path(line.points) })));
  const key = new Map(drawn.map(line => [line.name, element("span", { className: line.look }, `━ ${line.name}`)]));
  return element("div", {}, chart, element("p", { className: "row note" }, [...key.values()].reverse()));
}
