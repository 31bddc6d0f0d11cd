// The schedule, the blocks, and past alarms and tests. They change seldom, so they are fetched when the status hints at a change.

const LIST_PAUSE_MS = MINUTE_MS;
const PAST_ROWS = 100;
const ENDINGS = { completed: "Completed.", aborted: "Aborted.", alert_state: "Stopped by an Alert State." };
const VERDICTS = { passed: "ok", followed: "ok", failed: "critical", fell_short: "critical" };

const lists = { schedule: [], blocks: [], hints: "", dueAt: 0, loading: false };

async function followLists(status) {
  const hints = JSON.stringify([status.alarms.map(alarmInWords), status.test, status.schedule, status.schedule_until, status.blocks]);
  const changed = hints !== lists.hints;
  show("volume", scheduleInWords(status));
  if (lists.loading || (!changed && performance.now() < lists.dueAt)) return;

  const past = new URLSearchParams({ from: new Date(newestMs - LONGEST_SPAN_MS).toISOString(), limit: PAST_ROWS });
  lists.loading = true;
  const answers = await Promise.allSettled([
    getJson("api/schedule").then(periods => { lists.schedule = periods; }),
    getJson("api/blocks").then(periods => { lists.blocks = periods; }),
    getJson(`api/alarms?${past}`).then(showPastAlarms, problem => showUnreadable("past-alarms", problem)),
    getJson(`api/tests?${past}`).then(showPastTests, problem => showUnreadable("past-tests", problem)),
  ]);
  // The journal hears of a change a moment after the status does, so a change earns a second look.
  const soon = changed || answers.some(answer => answer.status === "rejected");
  Object.assign(lists, { hints, loading: false, dueAt: performance.now() + (soon ? 3000 : LIST_PAUSE_MS) });
  showOrders(status);
}

document.addEventListener("commanded", () => { lists.hints = ""; });

function showUnreadable(id, problem) {
  showRows(id, [[`The journal cannot be read. ${problem.message}`, ""]]);
  throw problem;
}

function scheduleInWords(status) {
  if (status.volume === "always") return `This site offers ${volume(status.fcr_mw)} at all times, and follows no schedule.`;
  const leftMs = Date.parse(status.schedule_until) - Date.parse(status.now_utc);
  const inForce = status.fcr_volume_mw == null ? "" : `In force: ${volume(status.fcr_volume_mw)} of at most ${volume(status.fcr_mw)}. `;
  return inForce + (leftMs > 0
    ? `The schedule reaches until ${dayAndTime(status.schedule_until)}, which is ${duration(leftMs / 1000)} from now.`
    : "Nothing is scheduled.");
}

function showOrders(status) {
  const coming = periods => periods.filter(({ end }) => Date.parse(end) > Date.parse(status.now_utc));
  const blocks = coming(lists.blocks).filter(block => block.mw !== 0);
  showRows("schedule", coming(lists.schedule).map(({ start, end, mw }) => [period(start, end), volume(mw)]));
  show("blocks-note", blocks.length ? "The battery charges what you buy, and discharges what you sell." : "There is nothing to trade.");
  showRows("blocks", blocks.map(({ start, end, mw }) => [period(start, end), `${mw > 0 ? "Buy" : "Sell"} ${volume(Math.abs(mw))}`]));
}

function showPastAlarms(alarms) {
  const rows = alarms.map(alarm => eventRow(alarmInWords(alarm), alarm.since, alarm.until, alarm.detail));
  const more = alarms.length === PAST_ROWS ? [[`These are the newest ${PAST_ROWS}. The history shows earlier ones.`, ""]] : [];
  showRows("past-alarms", rows.length ? [...rows, ...more] : [["The journal holds no alarm.", ""]]);
}

function showPastTests(tests) {
  const rows = tests.map(({ verdict, ...test }) => {
    const pill = element(VERDICTS[verdict.result] ? `span.pill.${VERDICTS[verdict.result]}` : "span.pill", words(verdict.result));
    // A test that was aborted before its start ended before it began.
    const [start, end] = Date.parse(test.end) < Date.parse(test.start) ? [test.end, test.end] : [test.start, test.end];
    return eventRow(element("p", `${testInWords(test)} `, pill), start, end, `${ENDINGS[test.ending] ?? ""} ${verdict.summary}`);
  });
  showRows("past-tests", rows.length ? rows : [["The journal holds no test.", ""]]);
}

