// The schedule, the blocks, and past alarms and tests. They change seldom, so they are fetched when the status hints at a change.

const LIST_PAUSE_MS = MINUTE_MS;
const PAST_ALARMS = 100, PAST_TESTS = 20;
const ENDINGS = { completed: "Completed.", aborted: "Aborted.", alert_state: "Stopped by an Alert State." };
const VERDICTS = { passed: "ok", followed: "ok", failed: "critical", fell_short: "critical" };

// hint(status) changes when the list may have. draw(answer, status) shows it in the table with that id.
const LISTS = [
  { id: "schedule", path: "api/schedule", hint: status => [status.schedule, status.schedule_until], draw: showSchedule },
  { id: "blocks", path: "api/blocks", hint: status => status.blocks, draw: showBlocks },
  { id: "past-alarms", path: `api/alarms?limit=${PAST_ALARMS}`, hint: status => status.alarms.map(alarmInWords), draw: showPastAlarms },
  { id: "past-tests", path: `api/tests?limit=${PAST_TESTS}`, hint: status => status.test, draw: showPastTests },
];

async function followList(list, status) {
  const hint = JSON.stringify(list.hint(status)), changed = hint !== list.shownHint;
  if (list.loading || (!changed && performance.now() < list.dueAt)) return;

  // The journal hears of a change a moment after the status does, so a change earns a second look.
  let pauseMs = changed ? 3000 : LIST_PAUSE_MS;
  Object.assign(list, { loading: true, shownHint: hint });
  try {
    list.draw(await getJson(list.path), status);
  } catch (problem) {
    showRows(list.id, [[`This list cannot be read. ${problem.message}`, ""]]);
    pauseMs = 3000;
  }
  Object.assign(list, { loading: false, dueAt: performance.now() + pauseMs });
}

function followLists(status) {
  show("volume", scheduleInWords(status));
  LISTS.forEach(list => followList(list, status));
}

// A command may change periods further ahead than the status shows.
document.addEventListener("commanded", () => LISTS.forEach(list => { list.shownHint = null; }));

function scheduleInWords(status) {
  if (status.volume === "always") return `This site offers ${volume(status.fcr_mw)} at all times, and follows no schedule.`;
  const leftMs = Date.parse(status.schedule_until) - Date.parse(status.now_utc);
  const inForce = status.fcr_volume_mw == null ? "" : `In force: ${volume(status.fcr_volume_mw)} of at most ${volume(status.fcr_mw)}. `;
  return inForce + (leftMs > 0
    ? `The schedule reaches until ${dayAndTime(status.schedule_until)}, which is ${duration(leftMs / 1000)} from now.`
    : "Nothing is scheduled.");
}

const coming = (periods, status) => periods.filter(({ end }) => Date.parse(end) > Date.parse(status.now_utc));

function showSchedule(periods, status) {
  showRows("schedule", coming(periods, status).map(({ start, end, mw }) => [period(start, end), volume(mw)]));
}

function showBlocks(periods, status) {
  const blocks = coming(periods, status).filter(block => block.mw !== 0);
  show("blocks-note", blocks.length ? "The battery charges what you buy, and discharges what you sell." : "There is nothing to trade.");
  showRows("blocks", blocks.map(({ start, end, mw }) => [period(start, end), `${mw > 0 ? "Buy" : "Sell"} ${volume(Math.abs(mw))}`]));
}

function showPastAlarms(alarms) {
  const rows = alarms.map(alarm =>
    eventRow(alarmInWords(alarm), `${lasting(alarm.since, alarm.until)} ${capitalised(alarm.detail)}`, alarm.since, alarm.until));
  const more = alarms.length === PAST_ALARMS ? [[`These are the newest ${PAST_ALARMS}. The history shows earlier ones.`, ""]] : [];
  showRows("past-alarms", rows.length ? [...rows, ...more] : [["The journal holds no alarm.", ""]]);
}

function showPastTests(tests) {
  const rows = tests.map(({ verdict, ...test }) => {
    const pill = element(VERDICTS[verdict.result] ? `span.pill.${VERDICTS[verdict.result]}` : "span.pill", words(verdict.result));
    const story = `${fullTime(test.start)}. ${ENDINGS[test.ending] ?? ""} ${verdict.summary}`;
    return eventRow(element("p", `${testInWords(test)} `, pill), story, test.start, test.end);
  });
  showRows("past-tests", rows.length ? rows : [["The journal holds no test.", ""]]);
}

