// What the holder of the token can do. Each command is confirmed first.

const choice = (label, name, options) =>
  field(label, "select", { name }, ...Object.entries(options).map(([value, text]) => new Option(text, value)));

// The value of a datetime-local input. The site reads a time without an offset as Brussels time.
const inputFormat = new Intl.DateTimeFormat("sv-SE", { timeZone: ZONE, dateStyle: "short", timeStyle: "short" });
const inputTime = ms => inputFormat.format(ms).replace(" ", "T");

function askService(status) {
  const inService = status.ordered_in_service;
  const command = () => ({ method: "PUT", path: "api/service", body: { in_service: !inService } });
  const owed = status.fcr_volume_mw > 0 ? ` ${volume(status.fcr_volume_mw)} is in force, so this will be a forced outage.` : "";
  confirmCommand(inService ? {
    title: `Take ${status.site} out of service?`,
    explanation: `The power goes to zero and stays there, also after a restart. A test is aborted.${owed}`,
    action: "Take out of service",
    command,
  } : {
    title: `Return ${status.site} to service?`,
    explanation: "The battery starts to move power at once. Make sure that nobody is working on it.",
    action: "Return to service",
    command,
  });
}

function askTest(status) {
  const kind = choice("Kind", "kind", { capacity: TESTS.capacity, energy: TESTS.energy, prequal: TESTS.prequal });
  const way = choice("Direction", "direction", { up: "Upward (discharging)", down: "Downward (charging)" });
  const signal = field("Elia's signal, if that was before now", "input", { name: "signal", type: "datetime-local", step: 1 });
  const soon = inputTime(Date.parse(status.now_utc) + 5 * MINUTE_MS);
  way.hidden = true;
  kind.onchange = ({ target }) => {
    way.hidden = target.value !== "energy";
    signal.hidden = target.value === "prequal";
  };
  confirmCommand({
    title: `Start a test on ${status.site}?`,
    explanation: "During the test the battery follows Elia's profile, and not the frequency.",
    action: "Start the test",
    fields: [
      kind,
      way,
      field("Volume in MW", "input", { name: "mw", type: "number", min: 0, step: "any", value: status.fcr_mw, required: true }),
      field("Start, in Brussels time", "input", { name: "start", type: "datetime-local", step: 1, value: soon, required: true }),
      signal,
    ],
    command: values => ({
      method: "POST",
      path: "api/tests",
      body: {
        kind: values.kind,
        mw: Number(values.mw),
        start: values.start,
        direction: way.hidden ? undefined : values.direction,
        signal: signal.hidden ? undefined : values.signal || undefined,
      },
    }),
  });
}

function askAbort(status) {
  confirmCommand({
    title: "Abort the test?",
    explanation: `${testInWords(status.test)}, starting ${dayAndTime(status.test.start)}. If Elia asked for it, it will count as failed.`,
    action: "Abort the test",
    command: () => ({ method: "DELETE", path: "api/tests/current" }),
  });
}

function askSchedule(status) {
  confirmCommand({
    title: `Send a schedule to ${status.site}?`,
    explanation: "The file is CSV or JSON with start, end and mw, as fcrsim bids writes it. Where it gives no period, the volume is zero.",
    action: "Send the schedule",
    fields: [
      field("File", "input", { name: "file", type: "file", accept: ".csv,.json,.txt,.tsv", required: true }),
      choice("It replaces", "path", { "api/schedule/days": "only the days that it touches", "api/schedule": "the whole schedule" }),
    ],
    command: async ({ file, path }) => ({ method: "PUT", path, body: await scheduleBody(file) }),
  });
}

function askNotified() {
  confirmCommand({
    title: "Has the notice been sent to Elia?",
    explanation: "The controller sends nothing to Elia. This only starts its countdown of the 4 hours.",
    action: "It has been sent",
    fields: [field("Sent at, in Brussels time, if that was before now", "input", { name: "time", type: "datetime-local" })],
    command: ({ time }) => ({ method: "PUT", path: "api/outage/notified", body: { time: time || undefined } }),
  });
}

// The clipboard's own interface exists only on https and localhost. Copying a selection works everywhere.
function copyNotice() {
  getSelection().selectAllChildren(byId("notice"));
  show("copy-notice", document.execCommand("copy") ? "Copied" : "Selected: now copy it");
  setTimeout(() => show("copy-notice", "Copy the notice"), 3000);
}

function showCommands(status) {
  const offer = (id, ask) => Object.assign(byId(id), { disabled: false, onclick: () => ask(status) });
  offer("service", askService);
  offer("start-test", askTest).hidden = Boolean(status.test);
  offer("abort-test", askAbort).hidden = !status.test;
  offer("upload", askSchedule);
  show("service", status.ordered_in_service ? "Take out of service" : "Return to service");
}

byId("copy-notice").onclick = copyNotice;
byId("notice-sent").onclick = askNotified;

