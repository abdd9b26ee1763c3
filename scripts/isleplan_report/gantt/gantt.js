// Pointing, search and zoom for a `chart`. interactive.py writes the charts, and runs this for each of them.
// Names are only ever set as text.

const MOST_ZOOM = 2000; // Beyond, a browser's coordinates are too coarse.
const REDRAW_DELAY = 60; // Milliseconds. Until then the bars that are already there just move.
const LABEL_SIZE = 10; // Pixels, as in gantt.css.
const THINNEST = 0.00001; // Percent. A bar of no width would not be drawn.

const find = (selector) => chart.querySelector(selector);
const data = JSON.parse(find("script").textContent);
const plot = find(".plot");
const searchBox = find("[type=search]");
const slider = find("[type=range]");
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `${LABEL_SIZE}px ${getComputedStyle(chart).fontFamily}`;

// In the order of their starts, and so each route in its own order.
const columns = Object.entries(data.operations);
const operations = data.operations.start.map((_, i) => Object.fromEntries(columns.map(([key, all]) => [key, all[i]])));
const routes = data.parts.map(() => []);
operations.forEach((operation, place) => {
  operation.begin ??= operation.start - operation.setup;
  operation.row ??= operation.machine; // In the chart by worker, -1 is for nobody.
  operation.until ??= operation.end;
  operation.needs = data.needs[place] ?? [];
  operation.remarks = data.remarks[place] ?? [];
  routes[operation.part].push(operation);
});

const tick = 10 ** -data.decimals; // The least difference between two times.
const view = { from: 0, length: data.span };
let found = []; // The parts that the search matches.
let pointed = null; // The part under the pointer.
let redraw = null;

// Times as people read them

const DAY = 86400;

/** Such as "2027-01-04 06:00:00", or nothing without a clock and outside the years 1 to 9999. */
function dateAt(time) {
  const date = data.clock && new Date(1000 * Math.round(data.clock.start + time * data.clock.seconds));
  if (!(date?.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999)) return null;
  return { weekday: date.toUTCString().slice(0, 3), text: date.toISOString().slice(0, 19).replace("T", " ") };
}

const moment = (time) => dateAt(time)?.text.replace(/:00$/, "") ?? String(time);
const lengthOf = (time) => (data.clock ? `${time} ${data.clock.unit.slice(0, time === 1 ? -1 : undefined)}` : time);

function numberTicks() {
  const power = 10 ** Math.floor(Math.log10(Math.max(view.length / 8, tick)));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= view.length / 8);
  const ticks = [];
  for (let time = Math.ceil(view.from / step) * step; time <= view.from + view.length; time += step) {
    ticks.push([time, String(Number(time.toFixed(data.decimals)))]);
  }
  return ticks;
}

/** As in date_axis.py. */
function dateTicks() {
  const { seconds, sinceMonday, steps, most } = data.clock;
  let step = steps.find((each) => each * most >= view.length * seconds) ?? steps.at(-1);
  while (step * most < view.length * seconds) step *= 2;
  const [from, to] = step >= DAY ? [0, 10] : step >= 60 ? [5, 16] : [11, 19];
  const ticks = [];
  for (let count = Math.ceil((sinceMonday + view.from * seconds) / step); ; count++) {
    const time = (count * step - sinceMonday) / seconds;
    if (time > view.from + view.length) return ticks;
    const date = dateAt(time);
    ticks.push([time, date ? `${date.weekday} ${date.text.slice(from, to)}` : String(time)]);
  }
}

// Drawing

function shape(tag, attributes, ...children) {
  const element = document.createElementNS(plot.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function fill(selector, elements) {
  const fragment = new DocumentFragment();
  for (const element of elements) fragment.append(element);
  find(selector).replaceChildren(fragment);
}

const percent = (time) => `${(100 * time) / data.span}%`;
const middleOf = (row) => data.row * (row + 0.5);
const topOf = (row) => middleOf(row) - (data.row * data.bar) / 2;
const within = (from, to) => to >= view.from && from <= view.from + view.length;
const isInView = ({ row, begin, until }) => row >= 0 && within(begin, until);

function box(row, start, end) {
  const width = `${Math.max((100 * (end - start)) / data.span, THINNEST)}%`;
  return { x: percent(start), y: topOf(row), width, height: data.row * data.bar };
}

/** The part's label if it fits, and the operation's name too if there is room to spare. */
function barLabel(label, name, room) {
  if (ruler.measureText(label).width > room) return "";
  const both = `${label}·${name}`;
  return ruler.measureText(both).width + 2 * LABEL_SIZE <= room ? both : label;
}

function bar(operation, pixelsPerTime) {
  const { part, name, machine, row, setup, begin, start, end, until, labelSpan = [start, until], remarks } = operation;
  const lines = [
    `part ${data.parts[part]}`,
    `operation ${name}`,
    `machine ${data.machines[machine]}`,
    `from ${moment(start)} to ${moment(end)}`,
    `setup ${lengthOf(setup)}`,
    ...remarks,
  ];
  const group = shape("g", { class: `c${part % data.colours}`, "data-part": part });
  const title = () => shape("title", {}, lines.join("\n"));
  group.append(shape("rect", { class: "bar", ...box(row, start, until) }, title()));
  if (setup) group.append(shape("rect", { class: "setup", ...box(row, begin, start) }));
  if (setup && start === until) group.lastChild.append(title());
  const [left, right] = [Math.max(labelSpan[0], view.from), Math.min(labelSpan[1], view.from + view.length)];
  const label = barLabel(data.labels[part], name, (right - left) * pixelsPerTime - 2);
  if (label) group.append(shape("text", { x: percent((left + right) / 2), y: middleOf(row) }, label));
  return group;
}

function moveMark({ machine, start }) {
  return shape("use", { href: "#move", x: percent(start), y: topOf(machine) });
}

function releaseMark({ part, machine, release }) {
  const title = shape("title", {}, `part ${data.parts[part]} is released at ${moment(release)}`);
  const y = topOf(machine) + data.row * data.bar;
  return shape("use", { href: "#release", "data-part": part, x: percent(release), y }, title);
}

const endsLate = (operation) => operation.part in data.late && operation === routes[operation.part].at(-1);

function lateMark({ part, row, until }) {
  const title = shape("title", {}, `part ${data.parts[part]} is ${data.late[part]}`);
  return shape("use", { href: "#late", "data-part": part, x: percent(until), y: middleOf(row) }, title);
}

function dueLines(part) {
  const x = percent(data.due[part]);
  return part in data.due ? [shape("line", { class: "due", x1: x, x2: x, y2: "100%" })] : [];
}

function barsAndMarks(chosen) {
  const pixelsPerTime = plot.clientWidth / view.length;
  const shown = chosen.filter(isInView);
  return [
    ...shown.map((operation) => bar(operation, pixelsPerTime)),
    ...shown.filter(({ moved }) => moved).map(moveMark),
    ...chosen.filter(({ release }) => release && within(release, release)).map(releaseMark),
    ...shown.filter(endsLate).map(lateMark),
  ];
}

/** Along each route, and from each component to the operation that needs it. */
function routeLines(lit) {
  const point = ({ row, start, until }) => [percent((start + until) / 2), middleOf(row)];
  const line = (from, to, attributes) => {
    const [[x1, y1], [x2, y2]] = [point(from), point(to)];
    return shape("line", { x1, y1, x2, y2, ...attributes });
  };
  const drawn = lit.filter(({ row }) => row >= 0);
  const lastOf = new Map(drawn.map((operation) => [operation.part, operation]));
  return drawn.flatMap((to, place) => [
    ...(drawn[place - 1]?.part === to.part ? [line(drawn[place - 1], to)] : []),
    ...to.needs.filter((part) => lastOf.has(part)).map((part) => line(lastOf.get(part), to, { class: "needs" })),
  ]);
}

function drawAxis() {
  const place = ([time, label]) => [label, `${(100 * (time - view.from)) / view.length}%`];
  const ticks = (data.clock ? dateTicks() : numberTicks()).map(place);
  fill(".axis", ticks.map(([label, x]) => shape("text", { x, y: 14 }, label)));
  fill(".grid", ticks.map(([, x]) => shape("line", { x1: x, x2: x, y2: "100%" })));
}

function drawBars() {
  const canBeSeen = operations.filter(isInView).length <= data.mostBars;
  chart.classList.toggle("with-bars", canBeSeen);
  fill(".bars", canBeSeen ? barsAndMarks(operations) : []);
  drawLit();
}

// Pointing and search

/** The part, its components, and theirs. */
function withComponents(part) {
  const parts = new Set([part]);
  for (const each of parts) routes[each].flatMap(({ needs }) => needs).forEach((needed) => parts.add(needed));
  return [...parts];
}

function drawLit() {
  const parts = pointed === null ? found : [pointed];
  const lit = (parts.length === 1 ? withComponents(parts[0]) : parts).flatMap((part) => routes[part]);
  const canBeSeen = parts.length === 1 || lit.filter(isInView).length <= data.mostBars;
  const lines = parts.length === 1 ? [...routeLines(lit), ...dueLines(parts[0])] : [];
  fill(".lit", canBeSeen ? [...lines, ...barsAndMarks(lit)] : []);
  chart.classList.toggle("dimmed", canBeSeen && parts.length > 0);
  find("output").textContent = describe(parts) + (canBeSeen ? "" : " Zoom in to see them.");
}

function describe(parts) {
  if (parts.length > 1) return `${parts.length} parts match.`;
  if (parts.length === 1) {
    const route = routes[parts[0]];
    if (!route.length) return `${data.parts[parts[0]]} is not in the schedule.`;
    const machines = route.map(({ machine }) => data.machines[machine]).join(" → ");
    const due = data.late[parts[0]] ?? (parts[0] in data.due ? `due at ${moment(data.due[parts[0]])}` : "");
    const times = `from ${moment(route[0].start)} to ${moment(route.at(-1).end)}${due && ` (${due})`}`;
    return `${data.parts[parts[0]]}: ${times}, on ${machines}`;
  }
  if (searchBox.value.trim()) return "No part matches.";
  return "Point at a part to see its route, and click to keep it. Ctrl and the wheel zoom; dragging moves.";
}

/** The parts whose name holds the words, unless they are the whole of some part's name or label. */
function matches(words) {
  const plain = (text) => text.normalize("NFKC").toLowerCase().trim();
  const wanted = plain(words);
  const where = (texts, test) => texts.flatMap((text, part) => (test(plain(text)) ? [part] : []));
  if (!wanted) return [];
  const exact = [data.parts, data.labels].map((texts) => where(texts, (text) => text === wanted));
  return exact.find((parts) => parts.length) ?? where(data.parts, (text) => text.includes(wanted));
}

function keepLit(parts) {
  found = parts;
  const kept = new Set(parts);
  chart.querySelectorAll(".key li").forEach((entry, part) => entry.classList.toggle("found", kept.has(part)));
  drawLit();
}

function partAt(event) {
  const holder = event.target.closest("[data-part]");
  return holder && Number(holder.dataset.part);
}

function pointAt(part) {
  if (part === pointed) return;
  pointed = part;
  drawLit();
}

function toggleKept(part) {
  const letGo = found.length === 1 && found[0] === part;
  searchBox.value = letGo ? "" : data.parts[part];
  keepLit(letGo ? [] : [part]);
}

// Zoom

function show(from, length) {
  const centre = from + length / 2;
  view.length = Math.min(Math.max(length, data.span / MOST_ZOOM, tick), data.span);
  const spare = data.span - view.length;
  view.from = Math.min(Math.max(centre - view.length / 2, 0), spare);
  find(".timed").setAttribute("x", `${(-100 * view.from) / view.length}%`);
  find(".timed").setAttribute("width", `${(100 * data.span) / view.length}%`);
  chart.classList.toggle("zoomed", spare > 0);
  slider.disabled = spare === 0;
  slider.value = spare && view.from / spare;
  drawAxis();
  clearTimeout(redraw);
  redraw = setTimeout(drawBars, REDRAW_DELAY);
}

/** The time at `anchor`, a share of the width, stays in its place. */
function zoom(factor, anchor = 0.5) {
  const length = Math.max(view.length / factor, data.span / MOST_ZOOM, tick);
  show(view.from + anchor * (view.length - length), length);
}

function showFound() {
  const drawn = found.map((part) => routes[part]).filter((route) => route.length);
  if (!drawn.length) return;
  const from = drawn.reduce((least, route) => Math.min(least, route[0].start), Infinity);
  const to = drawn.reduce((most, route) => Math.max(most, route.at(-1).end), 0);
  show(from - 0.05 * (to - from), 1.1 * (to - from));
  find(".rows").scrollTop = middleOf(drawn[0][0].row) - find(".rows").clientHeight / 2;
}

function zoomByWheel(event) {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  const { left, width } = plot.getBoundingClientRect();
  zoom(Math.exp(-event.deltaY / 300), (event.clientX - left) / width);
}

/** A press that hardly moves is a click. */
function dragOrClick(press) {
  if (press.button !== 0) return;
  const [from, part, listening] = [view.from, partAt(press), new AbortController()];
  const listen = (type, handler) => addEventListener(type, handler, { signal: listening.signal });
  let dragged = false;
  listen("pointermove", ({ clientX }) => {
    dragged ||= Math.abs(clientX - press.clientX) > 3;
    if (dragged) show(from - ((clientX - press.clientX) / plot.clientWidth) * view.length, view.length);
  });
  listen("pointercancel", () => listening.abort());
  listen("pointerup", () => {
    listening.abort();
    if (!dragged && part !== null) toggleKept(part);
  });
}

// Wiring

chart.addEventListener("pointerover", (event) => pointAt(partAt(event)));
chart.addEventListener("pointerleave", () => pointAt(null));
find(".key")?.addEventListener("click", (event) => partAt(event) !== null && toggleKept(partAt(event)));
plot.addEventListener("pointerdown", dragOrClick);
plot.addEventListener("wheel", zoomByWheel, { passive: false });
searchBox.addEventListener("input", () => {
  pointed = null;
  keepLit(matches(searchBox.value));
});
searchBox.addEventListener("keydown", ({ key }) => key === "Enter" && showFound());
slider.addEventListener("input", () => show(slider.value * (data.span - view.length), view.length));
find("[name=zoom-in]").addEventListener("click", () => zoom(2));
find("[name=zoom-out]").addEventListener("click", () => zoom(0.5));
find("[name=whole]").addEventListener("click", () => show(0, data.span));
find("[type=checkbox]")?.addEventListener("change", () => chart.classList.toggle("without-path"));
addEventListener("resize", () => show(view.from, view.length));

find(".controls").hidden = false;
slider.disabled = true;
drawAxis();
drawBars();
