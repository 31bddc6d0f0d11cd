// The three plots of the journal, and the way through it.

const SHORTEST_SPAN_MS = MINUTE_MS, LONGEST_SPAN_MS = 400 * DAY_MS;
const SPANS = [
  ["10 min", 10 * MINUTE_MS], ["1 hour", HOUR_MS], ["6 hours", 6 * HOUR_MS], ["1 day", DAY_MS], ["7 days", 7 * DAY_MS],
  ["35 days", 35 * DAY_MS], ["400 days", LONGEST_SPAN_MS],
];
const MARKS = {
  forced_outage: { name: "Forced outage", colour: "red", lane: 0 },
  gap: { name: "fcrd not running", colour: "quiet", lane: 0 },
  alarm: { name: "Alarm", colour: "orange", lane: 1 },
  alert_state: { name: "Alert State", colour: "purple", lane: 2 },
  test: { name: "Test", colour: "blue", lane: 3 },
  block: { name: "Block", colour: "green", lane: 4 },
};

// While endMs is null the view follows the newest record.
const view = { spanMs: 10 * MINUTE_MS, endMs: null };
let newestMs = null;
let historyAskedAt = -Infinity;
let historyQuestions = 0;

const viewEndMs = () => view.endMs ?? newestMs;

// An axis around a centre, in whole steps, so that it does not twitch with each new record.
const around = (centre, step) => (lowest, highest) => {
  const reach = step * Math.max(1, Math.ceil(Math.max(centre - (lowest ?? centre), (highest ?? centre) - centre) / step));
  return [centre - reach, centre + reach];
};

let powerStepMw = 0.25;
const frequencyPlot = new TimePlot(byId("frequency-plot"), {
  lines: [{ label: "Frequency", colour: "blue", describe: hertz => `${fixed(hertz, 3)} Hz` }],
  range: around(50, 0.05),
  onZoom: showPeriod,
});
const powerPlot = new TimePlot(byId("power-plot"), {
  lines: [
    { label: "Requested for FCR", colour: "orange", width: 3, describe: powerInWords },
    { label: "Battery", colour: "blue", describe: powerInWords },
  ],
  range: (lowest, highest) => around(0, powerStepMw)(lowest, highest),
  onZoom: showPeriod,
});
const socPlot = new TimePlot(byId("soc-plot"), {
  lines: [
    { label: "Energy band", colour: "green", describe: percent => `${fixed(percent, 1)} %` },
    { label: "State of charge", colour: "blue", describe: percent => `${fixed(percent, 1)} %` },
  ],
  range: () => [0, 100],
  onZoom: showPeriod,
});

function showPeriod(fromMs, toMs) {
  if (newestMs == null) return;

  const spanMs = Math.round(Math.min(Math.max(toMs - fromMs, SHORTEST_SPAN_MS), LONGEST_SPAN_MS));
  const endMs = Math.round((fromMs + toMs + spanMs) / 2);
  Object.assign(view, { spanMs, endMs: endMs >= newestMs ? null : endMs });
  byId("history").classList.add("waiting");
  loadHistory();
}

// Shows something that happened, with room before and after it. One that still stands has no end.
function zoomTo(start, end) {
  const fromMs = Date.parse(start), toMs = end ? Date.parse(end) : newestMs;
  const roomMs = Math.max((toMs - fromMs) / 4, 2 * MINUTE_MS);
  showPeriod(Math.min(fromMs, newestMs) - roomMs, Math.min(toMs + roomMs, newestMs));
  byId("history").scrollIntoView();
}

async function loadHistory() {
  const question = ++historyQuestions, toMs = viewEndMs(), fromMs = toMs - view.spanMs;
  const points = Math.min(Math.max(Math.round(byId("power-plot").clientWidth / 2), 300), 600);
  const query = new URLSearchParams({ from: new Date(fromMs).toISOString(), to: new Date(toMs).toISOString(), points });
  historyAskedAt = Infinity;
  SPANS.forEach(([, spanMs], i) => byId("spans").children[i].ariaPressed = view.endMs == null && view.spanMs === spanMs);
  byId("later").disabled = view.endMs == null;

  const answer = await getJson(`api/history?${query}`).catch(problem => problem);
  // The reader may have moved on while this answer was under way.
  if (question !== historyQuestions) return;

  historyAskedAt = performance.now();
  byId("history").classList.toggle("waiting", answer instanceof Error);
  if (answer instanceof Error) {
    show("history-note", `The history cannot be read. ${answer.message}`);
  } else {
    drawHistory(answer, fromMs, toMs);
  }
}

function drawHistory(past, fromMs, toMs) {
  const turned = ({ min, mean, max }) => ({ min: max.map(opposite), mean: mean.map(opposite), max: min.map(opposite) });
  const marks = past.marks.filter(mark => MARKS[mark.kind]);
  const frame = {
    fromMs,
    toMs,
    timesMs: past.time.map(seconds => seconds * 1000),
    marks: marks.map(mark => ({ ...MARKS[mark.kind], fromMs: Date.parse(mark.start), toMs: mark.end ? Date.parse(mark.end) : toMs })),
  };
  frequencyPlot.show({ ...frame, values: [past.frequency_hz] });
  powerPlot.show({ ...frame, values: [turned(past.fcr_requested_mw), past.dp_measured_mw] });
  socPlot.show({ ...frame, values: [{ min: past.band_low_percent, max: past.band_high_percent }, past.soc_percent] });

  const empty = [past.frequency_hz, past.dp_measured_mw, past.soc_percent].every(series => series.mean.every(value => value == null));
  show("range", `${fullTime(fromMs)} to ${view.endMs == null ? "now" : fullTime(toMs)}`);
  show("history-note", [
    empty ? "The journal has no measurements in this period." : "Drag across a plot to zoom in.",
    !empty && past.step_seconds > 2 ? `A point is the mean of ${duration(past.step_seconds)}; the shading reaches to its peaks.` : "",
    past.complete ? "" : "Older records are still being summarised, so some are missing here.",
    past.marks_left_out ? "Not every event is marked: zoom in to see the others." : "",
  ].join(" "));
  showMarks(marks, past.step_seconds);
}

function showMarks(marks, stepSeconds) {
  // Newest first, and blocks last, because a day can have dozens.
  const isBlock = mark => mark.kind === "block";
  const listed = marks.toSorted((one, other) => isBlock(one) - isBlock(other) || Date.parse(other.start) - Date.parse(one.start));
  showChildren("mark-keys", Object.entries(MARKS).filter(([kind]) => marks.some(mark => mark.kind === kind))
    .map(([, { colour, name }]) => colourKey(colour, name)));
  showRows("marks", listed.map(({ kind, label, start, end }) => {
    // An Alert State is read off the points, so its times are only as sharp as those.
    const blurred = kind === "alert_state" && stepSeconds > 60;
    const when = blurred ? `Some time between ${fullTime(start)} and ${fullTime(end)}. Show narrows it down.` : lasting(start, end);
    return eventRow(colourKey(MARKS[kind].colour, kind === "gap" ? label : capitalised(label)), when, start, end);
  }));
}

function lasting(start, end) {
  return `${fullTime(start)}, ${end ? `for ${duration((Date.parse(end) - Date.parse(start)) / 1000)}` : "and still stands"}.`;
}

// Something that happened, with a button that shows its period in the plots.
const eventRow = (what, story, start, end) => [[what, element("small", story)], button("Show", () => zoomTo(start, end))];

// Called with each status. A long view gains a point seldom, so it is asked for seldom.
function followHistory(status) {
  newestMs = Date.parse(status.time_utc ?? status.now_utc) + 2000;
  powerStepMw = status.fcr_mw / 4;
  const failed = byId("history").classList.contains("waiting");
  const dueMs = failed ? 5000 : Math.min(Math.max(view.spanMs / 600, 2000), 5 * MINUTE_MS);
  if ((view.endMs == null || failed) && performance.now() - historyAskedAt >= dueMs) loadHistory();
}

function moveView(startShare, endShare) {
  const fromMs = viewEndMs() - view.spanMs;
  showPeriod(fromMs + startShare * view.spanMs, fromMs + endShare * view.spanMs);
}

// At midnight UTC a clock in Brussels shows its own offset, and the clock never changes between the two midnights.
const brusselsMidnightMs = utcMidnightMs => utcMidnightMs - parseInt(hourAndMinute(utcMidnightMs)) * HOUR_MS;

byId("spans").append(...SPANS.map(([label, spanMs]) => button(label, () => showPeriod(newestMs - spanMs, newestMs))));
byId("earlier").onclick = () => moveView(-0.75, 0.25);
byId("later").onclick = () => moveView(0.75, 1.75);
byId("zoom-in").onclick = () => moveView(1 / 3, 2 / 3);
byId("zoom-out").onclick = () => moveView(-1, 2);
byId("day").onchange = ({ target: { valueAsNumber: dayMs } }) => {
  // The year passes through 0002 and 0020 while it is typed.
  if (dayMs > Date.UTC(2000, 0)) showPeriod(brusselsMidnightMs(dayMs), brusselsMidnightMs(dayMs + DAY_MS));
};

