"use strict";
// Whatever comes from the site enters the page through textContent, so it stays text.

const POLL_MS = 1000;
const STALE_MS = 5000;
const PLOT_MS = 10 * 60000;
const TIME_STEP_MS = 2000;
const MODES = {
  normal: ["Normal Mode", "good"],
  entering_reserve: ["Entering Reserve Mode", "warn"],
  reserve: ["Reserve Mode", "warn"],
  leaving_reserve: ["Leaving Reserve Mode", "warn"],
  test: ["Test", "warn"],
  idle: ["No volume in force", ""],
  unavailable: ["Unavailable", "bad"],
};
const BANDS = { inside: "Inside", excused: "Excused from", violated: "Outside" };
const TESTS = { prequal: "Prequalification", capacity: "Capacity test", energy: "Energy test" };

const brussels = options => new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/Brussels", ...options });
const clockFormat = brussels({ timeStyle: "long" });
const dayFormat = brussels({ day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", timeZoneName: "short" });
const clock = time => clockFormat.format(new Date(time));
const day = time => dayFormat.format(new Date(time));
const byId = id => document.getElementById(id);
const show = (id, text) => { if (byId(id).textContent !== text) byId(id).textContent = text; };
const fixed = (value, digits) => value == null ? "–" : value.toFixed(digits).replace(/^-(?=[0.]+$)/, "").replace("-", "−");
const words = name => name.replaceAll("_", " ");
const duration = seconds => `${Math.floor(seconds / 3600)} h ${Math.floor(seconds / 60) % 60} min`;

// DP_measured is positive to charge and includes energy management; FCR Requested is positive to inject.
const supplied = record => record.dp_measured_mw == null ? null : record.dp_ch_dch_mw - record.dp_measured_mw;

let records = [];
let status = null;
let answeredAt = performance.now();
let needsToken = false;

function element(name, ...content) {
  const made = document.createElement(name);
  made.append(...content);
  return made;
}

function showRows(id, rows) {
  byId(id).replaceChildren(...rows.map(cells => element("tr", ...cells.map(cell => element("td", cell)))));
}

function draw(svg, name, attributes, text = "") {
  const shape = svg.appendChild(document.createElementNS(svg.namespaceURI, name));
  Object.entries(attributes).forEach(([key, value]) => shape.setAttribute(key, value));
  shape.textContent = text;
}

function plot(id, centre, leastSpan, lines) {
  const svg = byId(id);
  svg.replaceChildren();
  if (records.length === 0) return;

  const left = 46, right = svg.clientWidth - 2, top = 8, bottom = svg.clientHeight - 22;
  const values = lines.flatMap(line => records.map(line.value)).filter(value => value != null);
  const span = leastSpan * Math.max(1, Math.ceil(Math.max(...values.map(value => Math.abs(value - centre))) / leastSpan));
  const endMs = records.at(-1).ms;
  const minutes = Math.max(1, Math.ceil((endMs - records[0].ms) / 60000));
  const x = ms => right - (right - left) * (endMs - ms) / (minutes * 60000);
  const y = value => (top + bottom) / 2 - (bottom - top) / 2 * (value - centre) / span;

  for (const level of [centre - span, centre, centre + span]) {
    draw(svg, "line", { x1: left, x2: right, y1: y(level), y2: y(level) });
    draw(svg, "text", { x: left - 6, y: y(level) + 4, "text-anchor": "end" }, fixed(level, span < 0.05 - 1e-9 ? 3 : 2));
  }
  draw(svg, "text", { x: left, y: bottom + 17 }, `−${minutes} min`);
  draw(svg, "text", { x: right, y: bottom + 17, "text-anchor": "end" }, clock(endMs));
  for (const line of lines) {
    // A missing value or a missing record breaks the line.
    const joined = i => i > 0 && line.value(records[i - 1]) != null && records[i].ms - records[i - 1].ms <= TIME_STEP_MS;
    const steps = records.map((record, i) =>
      line.value(record) == null ? "" : `${joined(i) ? "L" : "M"}${x(record.ms).toFixed(1)} ${y(line.value(record)).toFixed(1)}h0`);
    draw(svg, "path", { class: line.name, d: steps.join("") });
  }
}

function showFigures(now) {
  show("frequency", fixed(now.frequency_hz, 3));
  show("grid", now.frequency_hz == null ? "Not measured" : `Meter ${now.meter}, ${now.alert ? "ALERT STATE" : "no Alert State"}`);
  show("requested", fixed(now.fcr_requested_mw, 3));
  show("supplied", fixed(supplied(now), 3));
  show("supplied-key", now.dp_measured_is_substitute ? "Measured by the inverters" : "Measured");
  show("soc", fixed(now.soc_percent, 1));
  show("upward", fixed(now.upward_minutes && Math.floor(now.upward_minutes), 0));
  show("downward", fixed(now.downward_minutes && Math.floor(now.downward_minutes), 0));

  const [low, high] = [now.band_low_percent, now.band_high_percent];
  const place = now.soc_percent == null ? "SoC is unknown in" : BANDS[now.band];
  byId("band").hidden = low == null;
  byId("needle").hidden = now.soc_percent == null;
  Object.assign(byId("band").style, { left: `${low}%`, width: `${Math.max(high - low, 0)}%` });
  byId("needle").style.left = `${now.soc_percent}%`;
  show("band-text", low == null ? "" : `${place} the energy band of ${fixed(low, 1)} to ${fixed(high, 1)} %.`);
  showRows("signals", [
    ["DP_measured", `${fixed(now.dp_measured_mw, 3)} MW`],
    ["DP_CH-DCH", `${fixed(now.dp_ch_dch_mw, 3)} MW`],
    ["DP_AV Margin, positive upward", `${fixed(now.dp_av_margin_mwh, 3)} MWh`],
    ["DP_FCR", fixed(now.dp_fcr, 0)],
  ]);
}

function showOrders() {
  const { test, schedule, blocks } = status;
  const period = (prefix, { start, end, mw }) => [`${prefix}${day(start)} to ${day(end)}`, `${fixed(mw, 3)} MW`];
  const plan = status.volume === "always" ? "This site offers its volume at all times." : schedule.length ? "" : "Nothing is scheduled.";
  show("volume", `In force: ${fixed(status.fcr_volume_mw, 3)} MW of ${fixed(status.fcr_mw, 3)} MW. ${plan}`);
  showRows("schedule", [...schedule.map(entry => period("", entry)), ...blocks.map(entry => period("Traded block, ", entry))]);
  byId("test-card").hidden = !test;
  if (test) {
    const phase = [null, "none"].includes(status.test_phase) ? "" : ` Phase: ${words(status.test_phase)}.`;
    const direction = test.direction ? ` ${test.direction}ward` : "";
    show("test", `${TESTS[test.kind]} of ${test.mw} MW${direction}, starting ${day(test.start)}.${phase}`);
  }
}

function showTrouble() {
  const { alarms, forced_outage: outage } = status;
  byId("alarm-card").hidden = alarms.length === 0;
  byId("alarms").replaceChildren(...alarms.map(alarm => element("li",
    element("b", `${alarm.subject}: ${words(alarm.name)}`), alarm.advice, element("small", `Since ${day(alarm.since)}. ${alarm.detail}`))));
  byId("outage").hidden = !outage;
  if (outage) {
    const left = outage.seconds_left;
    show("notice", outage.notice);
    show("outage-clock", left == null ? "Send this notice to Elia now, then run fcrd outage --notified. The 4 hours run from the notice."
      : left >= 0 ? `${duration(left)} left to restore the volume, until ${day(outage.deadline)}.`
      : `The 4 hours ended ${duration(-left)} ago, at ${day(outage.deadline)}.`);
  }
}

function render() {
  const silentMs = performance.now() - answeredAt;
  const lost = silentMs > STALE_MS;
  const stale = lost || needsToken || !status || status.stale;
  const last = status?.last_record_utc ? ` The last record is from ${day(status.last_record_utc)}.` : "";
  document.body.classList.toggle("stale", stale);
  byId("login").hidden = !needsToken;
  byId("stale").hidden = needsToken || !(lost || status?.stale);
  show("stale", `Stale data: the controller ${lost ? "does not answer" : "makes no records"}.${last}`);
  if (!status) return;

  const [mode, tone] = stale ? ["Unknown", ""] : status.in_service ? MODES[status.mode] : ["Out of service", "bad"];
  document.title = `${status.site}: ${mode}`;
  show("site", status.site);
  show("mode", mode);
  byId("mode").className = `pill ${tone}`;
  show("clock", stale ? "" : `${status.alarms.length ? "" : "No alarms · "}${clock(status.time_utc)}`);
  show("footer", `Measurements available: ${fixed(status.availability_percent, 2)} % (Elia asks 95 %) · fcrd ${status.version}`);
  showFigures(stale ? {} : status);
  showOrders();
  showTrouble();
  plot("frequency-plot", 50, 0.05, [{ name: "measured", value: record => record.frequency_hz }]);
  plot("power-plot", 0, status.fcr_mw / 4,
    [{ name: "requested", value: record => record.fcr_requested_mw }, { name: "measured", value: supplied }]);
}

async function get(path) {
  const token = sessionStorage.getItem("token");
  const answer = await fetch(path, { headers: token ? { Authorization: `Bearer ${token}` } : {}, signal: AbortSignal.timeout(15000) });
  needsToken = answer.status === 401;
  if (!answer.ok) throw new Error(answer.statusText);
  return answer;
}

async function recentRecords() {
  const [names, ...rows] = (await (await get("api/recent")).text()).trim().split("\n").map(line => line.split(","));
  return rows.map(cells => ({
    ms: Date.parse(cells[0]),
    ...Object.fromEntries(names.map((name, i) => [name, cells[i] === "" ? null : Number(cells[i])])),
  }));
}

async function poll() {
  try {
    status = await (await get("api/status")).json();
    answeredAt = performance.now();
    const ms = Date.parse(status.time_utc);
    const stepMs = ms - records.at(-1)?.ms;
    if (!status.stale && stepMs !== 0) {
      const all = stepMs === TIME_STEP_MS ? [...records, { ...status, ms }] : await recentRecords();
      records = all.filter(record => record.ms > all.at(-1).ms - PLOT_MS && record.ms <= all.at(-1).ms);
    }
  } catch {
    // render() says so once the silence has lasted.
  }
  setTimeout(poll, POLL_MS);
  render();
}

byId("login").addEventListener("submit", event => {
  event.preventDefault();
  sessionStorage.setItem("token", byId("token").value.trim());
  byId("token").value = "";
});
setInterval(render, POLL_MS);
poll();
