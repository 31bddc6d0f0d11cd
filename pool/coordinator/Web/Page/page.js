// The pool's page: it asks for the status every Time Step, and shows it.

const STEP_MS = 2000, MOST_ALARMS = 12;

const STANDING_COLOURS = {
  silent: "critical", unavailable: "critical", clock_untrusted: "critical", meter_not_allowed: "critical", unresponsive: "critical",
  out_of_service: "warning", limited: "warning", on_probation: "notice", prequalifying: "notice", ready: "ok",
};

const mw = value => fixed(value, 3);
const inMw = value => `${mw(value)} MW`;
const pill = (colour, text) => element(`span.pill.${colour}`, text);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const tradeInWords = value => value === 0 ? "nothing" : `${value > 0 ? "buy" : "sell"} ${fixed(Math.abs(value), 1)} MW`;

function headline(status) {
  const has = name => status.alarms.some(alarm => alarm.name === name);
  const owed = inMw(status.obligation_mw);
  if (status.stale) return ["critical", "The pool has stopped making sums. The sites go on with their schedules."];
  if (!status.hears_sites) return ["critical", "The pool cannot hear the sites. They go on with their schedules, and none is covered."];
  if (status.uncovered_mw > 0) return ["critical", `${inMw(status.uncovered_mw)} of the ${owed} owed now is not covered.`];
  if (has("system_split")) return ["critical", "System split: the sites measure different frequencies, and each follows its own."];
  if (!status.obligation_given) return ["notice", "No obligation has been given yet, so the pool leaves the sites' schedules alone."];
  if (status.uncovered.length) return ["warning", `The obligation from ${dayAndTime(status.uncovered[0].start)} is not covered.`];
  if (status.confirmed_mw < status.obligation_mw) return ["notice", `The sites are taking up their shares of the ${owed} owed now.`];
  const covered = status.obligation_mw > 0 ? `The ${owed} owed now is covered.` : "Nothing is owed now.";
  return status.alarms.length ? ["warning", `${covered} There ${status.alarms.length === 1 ? "is" : "are"} ${
    counted(status.alarms.length, "alarm")}.`] : ["ok", covered];
}

function showHeadline(colour, text) {
  byId("headline").className = `headline ${colour}`;
  show("headline", text);
}

function showFigures(status) {
  show("owed", mw(status.obligation_mw));
  show("confirmed", mw(status.confirmed_mw));
  show("capacity", mw(status.sites.reduce((sum, site) => sum + site.capacity_mw, 0)));
  show("power", mw(status.dp_measured_mw == null ? null : Math.abs(status.dp_measured_mw)));
  show("power-note", `MW ${direction(status.dp_measured_mw)}`);
  show("frequency", fixed(status.frequency_hz, 3));
  const names = status.missing.map(site => site.name).join(", ");
  show("incomplete", status.complete ? "" : `The sums are incomplete: they lack ${counted(status.missing_sites, "site")} (${names}).`);
  byId("point-section").hidden = status.virtual_delivery_points.length === 0;
  showRows("points", status.virtual_delivery_points.map(point => [
    [point.name, ...(point.complete ? [] : [element("small", `lacks ${counted(point.missing_sites, "site")}`)])],
    mw(point.fcr_volume_mw), powerInWords(point.dp_measured_mw),
  ]));
}

function showSites(sites) {
  const notes = site => [
    site.standing === "silent" && (site.last_record ? `last heard ${fullTime(site.last_record)}` : "never heard"),
    site.standing === "on_probation" && site.probation_until && `until ${clock(site.probation_until)}`,
    site.refusal,
    site.online && site.alarms.map(alarm => words(alarm.name)).join(", "),
    Object.entries(site.discarded).map(([reason, count]) => counted(count, `${words(reason)} message`)).join(", "),
  ].filter(Boolean).map(note => element("small", note));
  showRows("sites", sites.map(site => [
    [site.name, ...(site.virtual_delivery_point ? [element("small", site.virtual_delivery_point)] : [])],
    [pill(STANDING_COLOURS[site.standing], words(site.standing)), ...notes(site)],
    [mw(site.fcr_volume_mw), ...(site.online && site.allocated_mw !== site.fcr_volume_mw
      ? [element("small", `moving to ${mw(site.allocated_mw)}`)] : [])],
    `${mw(site.capacity_mw)} of ${mw(site.fcr_mw)}`,
    powerInWords(site.dp_measured_mw), fixed(site.frequency_hz, 3), fixed(site.soc_percent, 1),
  ]));
}

function showObligation(status) {
  const cover = item => !status.hears_sites ? pill("warning", "not known")
    : item.uncovered_mw > 0 ? pill("critical", `${inMw(item.uncovered_mw)} short`)
    : item.confirmed_mw < item.mw ? pill("notice", "being sent")
    : pill("ok", "covered");
  const later = status.uncovered.filter(item => !status.obligation.some(shown => shown.start === item.start));
  showRows("obligation", [...status.obligation, ...later].map(item => [period(item.start, item.end), mw(item.mw), cover(item)]));
  show("obligation-note", status.obligation.length ? "" : "Nothing is owed from now on.");
}

function showTrades(trades) {
  const mark = trade => button("Mark traded", () => confirmCommand({
    title: "Mark as traded",
    explanation: `The total traded for ${period(trade.start, trade.end)} is: ${tradeInWords(trade.mw)}.`,
    action: "Mark as traded",
    command: () => ({ method: "PUT", path: "api/trades/traded", body: { start: trade.start, mw: trade.mw } }),
  }));
  showRows("trades", trades.map(trade => [
    [period(trade.start, trade.end), element(trade.due ? "small.problem" : "small", `gate at ${hourAndMinute(trade.gate)}`)],
    [
      tradeInWords(trade.mw), element("small", `remainder ${inMw(trade.remainder_mw)}`),
      ...(trade.traded_mw && trade.open_mw ? [element("small.problem", `still to ${tradeInWords(trade.open_mw)}`)] : []),
    ],
    trade.open_mw !== 0 ? mark(trade) : trade.traded_mw !== 0 ? pill("ok", "traded") : "",
  ]));
  show("trades-note", trades.length ? "A positive remainder is power that the sites take unbought." : "No site has ordered a block.");
}

function showTests({ test, communication_test: links }) {
  show("test", test ? `${capitalised(test.kind)} test of ${inMw(test.mw)} at ${dayAndTime(test.start)}: ${test.state}.` : "No test yet.");
  showChildren("test-parts",
    (test?.sites ?? []).map(part => element("li", `${part.name}, ${inMw(part.mw)}: ${part.state}. ${part.message}`)));
  byId("abort").hidden = !["sending", "accepted"].includes(test?.state);
  show("links", links ? `Communication test of ${dayAndTime(links.start)}: ${links.state}.` : "");
  showChildren("link-faults", (links?.sites ?? []).filter(site => site.fault).map(site => element("li", `${site.name}: ${site.fault}`)));
}

function showTrouble({ alarms, forced_outage: outage }) {
  byId("alarm-section").hidden = alarms.length === 0;
  const ofSite = alarm => Number(alarm.name.startsWith("site_"));
  showChildren("alarms", [
    ...alarms.toSorted((one, other) => ofSite(one) - ofSite(other)).slice(0, MOST_ALARMS).map(alarm => element("li",
      element("b", `${capitalised(words(alarm.name))}: ${alarm.subject}`), ` since ${dayAndTime(alarm.since)}`,
      element("small", alarm.detail ? `${alarm.advice} (${alarm.detail})` : alarm.advice))),
    ...(alarms.length > MOST_ALARMS ? [element("li", `And ${alarms.length - MOST_ALARMS} more; see the sites below.`)] : []),
  ]);
  byId("outage").hidden = !outage;
  if (!outage) return;
  show("notice", outage.notice);
  byId("notified").hidden = outage.notified !== null;
  show("outage-state", outage.notified ? `Elia was notified. The 4 hours to restore the volume end at ${dayAndTime(outage.deadline)}.`
    : "Send this notice to Elia and update the bid. The pool sends nothing to Elia itself.");
}

const withZero = (lowest, highest) => [Math.min(lowest ?? 0, 0) * 1.15, Math.max(highest ?? 0, 0.01) * 1.15];
const coverPlot = new TimePlot(byId("cover-plot"), {
  lines: [
    { label: "Obligation", colour: "orange", describe: inMw, stepped: true, width: 3 },
    { label: "Volume known to be delivered", colour: "blue", describe: inMw, stepped: true },
  ],
  range: withZero,
  height: 120,
});
const responsePlot = new TimePlot(byId("response-plot"), {
  lines: [{ label: "FCR Requested", colour: "orange", describe: inMw, width: 3 }, { label: "Measured", colour: "blue", describe: inMw }],
  range: withZero,
});

function showPlots(steps, nowMs) {
  const timesMs = steps.map(step => Date.parse(step.time_utc));
  const span = { fromMs: Math.min(timesMs[0] ?? nowMs, nowMs - MINUTE_MS), toMs: nowMs, timesMs };
  const line = value => ({ mean: steps.map(value) });
  const response = step => step.dp_measured_mw == null ? null : step.dp_ch_dch_mw - step.dp_measured_mw;
  coverPlot.show({ ...span, values: [line(step => step.obligation_mw), line(step => step.delivered_volume_mw)] });
  responsePlot.show({ ...span, values: [line(step => step.fcr_requested_mw), line(response)] });
}

async function refresh() {
  try {
    const status = await getJson("api/status");
    document.title = `${status.pool} · FCR pool`;
    document.body.classList.toggle("stale", status.stale);
    show("pool", status.pool);
    show("now", clock(status.now));
    show("version", `fcrpool ${status.version}. All times are Brussels time.`);
    showHeadline(...headline(status));
    showTrouble(status);
    showFigures(status);
    showSites(status.sites);
    showObligation(status);
    showTrades(status.trades);
    showTests(status);
    showPlots(await getJson("api/recent"), Date.parse(status.now));
  } catch {
    document.body.classList.add("stale");
    showHeadline("critical", "The pool does not answer, so these figures are old. The sites go on with their schedules.");
  }
  setTimeout(refresh, STEP_MS);
}

const onClick = (id, question) => byId(id).addEventListener("click", () => confirmCommand(question()));
onClick("upload", () => ({
  title: "Upload an obligation",
  explanation: "The file replaces the whole obligation, and the sites get new schedules at once. It is a JSON list of start, end and mw.",
  action: "Replace the obligation",
  fields: [field("File", "input", { name: "file", type: "file", required: true })],
  command: ({ file }) => ({ method: "PUT", path: "api/obligation", body: file }),
}));
onClick("notified", () => ({
  title: "Mark the notice as sent",
  explanation: "This starts the 4 hours in which the volume must be restored.",
  action: "It has been sent",
  command: () => ({ method: "PUT", path: "api/outage/notified", body: {} }),
}));
onClick("check-links", () => ({
  title: "Test communication",
  explanation: "Every site is asked for an answer. No power moves.",
  action: "Start",
  command: () => ({ method: "POST", path: "api/tests", body: { kind: "communication" } }),
}));
onClick("abort", () => ({
  title: "Abort the test",
  explanation: "Every site goes back to following the frequency. A test that Elia has asked for then fails.",
  action: "Abort",
  command: () => ({ method: "DELETE", path: "api/tests/current" }),
}));

// A plain link could not carry the token.
byId("download").addEventListener("click", async () => {
  const answer = await request("GET", "api/trades.csv", undefined, storedToken());
  const link = Object.assign(element("a"), { href: URL.createObjectURL(await answer.blob()), download: "trades.csv" });
  link.click();
  URL.revokeObjectURL(link.href);
});

refresh();
