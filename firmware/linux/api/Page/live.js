// What the site is doing now. Each function takes the answer of api/status; while that is stale, the readings get an empty object.

const MODES = {
  normal: "Normal Mode: the power follows the frequency.",
  entering_reserve: "Entering Reserve Mode: the battery is close to full or empty.",
  reserve: "Reserve Mode: the power answers only the short-term changes of frequency.",
  leaving_reserve: "Leaving Reserve Mode.",
  test: "A test is running: the power follows its profile, not the frequency.",
  idle: "No volume is in force.",
  unavailable: "Unavailable: the setpoint is zero.",
};
const TESTS = { prequal: "Prequalification", capacity: "Capacity test", energy: "Energy test" };
const PHASES = { waiting: "waiting for the start", baseline: "measuring the baseline", profile: "running", follow_up: "in its follow-up" };

const volume = mw => `${Number(mw.toFixed(3))} MW`;
const opposite = value => value == null ? null : -value;
const testInWords = test => `${TESTS[test.kind]} of ${volume(test.mw)}${test.direction ? ` ${test.direction}ward` : ""}`;
const alarmInWords = alarm => `${capitalised(alarm.subject)}: ${words(alarm.name)}`;

function showFrequency(now) {
  show("frequency", fixed(now.frequency_hz, 3));
  show("grid", now.frequency_hz == null ? "Not measured" : `From meter ${now.meter}`);
  show("mode", now.in_service === false ? "Out of service: the setpoint is zero." : MODES[now.mode] ?? "");
  byId("alert").hidden = !now.alert;
}

// DP_measured and DP_CH-DCH are positive to charge, and FCR Requested is positive to discharge. The reader gets words, not signs.
function showPower(now) {
  const measured = now.dp_measured_mw, moving = Math.abs(measured) >= 0.0005;
  show("power", measured == null ? "–" : capitalised(powerInWords(measured)).replace(" MW", ""));
  show("power-unit", moving ? "MW" : "");
  const source = now.dp_measured_is_substitute ? "inverters" : "power meter";
  show("power-source", measured == null ? "Not measured" : `Measured by the ${source}`);
  showRows("flows", measured == null ? [] : [
    ["Requested for FCR", powerInWords(opposite(now.fcr_requested_mw))],
    ["Delivered for FCR", powerInWords(measured - now.dp_ch_dch_mw)],
    ["Energy management", powerInWords(now.dp_ch_dch_mw)],
  ]);
}

// The caption follows the picture. The controller's own judgement also counts which batteries are running, so it can differ.
function bandInWords({ soc_percent: soc, band_low_percent: low, band_high_percent: high, band }) {
  if (low == null) return "";
  if (low > high) return "The batteries that are running are too small for the volume in force, at any state of charge.";
  const limits = `energy band of ${fixed(low, 1)} to ${fixed(high, 1)} %`;
  if (soc == null) return `The state of charge is not known. The volume needs an ${limits}.`;
  if (soc >= low && soc <= high) {
    return band !== "inside"
      ? `Inside the ${limits}, but the batteries that are running lack energy, or room, for the volume in force.`
      : `Inside the ${limits}.`;
  }
  return `${soc < low ? "Below" : "Above"} the ${limits}${band === "excused" ? ", which Elia's rules excuse for now" : ""}.`;
}

function showEnergy(now) {
  const { soc_percent: soc, band_low_percent: low, band_high_percent: high } = now;
  show("soc", fixed(soc, 1));
  show("upward", fixed(now.upward_minutes && Math.floor(now.upward_minutes), 0));
  show("downward", fixed(now.downward_minutes && Math.floor(now.downward_minutes), 0));
  show("band-text", low == null ? "" : `${bandInWords(now)} The minutes are at full volume.`);
  byId("band").hidden = low == null;
  byId("band").classList.toggle("lacking", now.band !== "inside");
  Object.assign(byId("band").style, { left: `${low}%`, width: `${Math.max(high - low, 0)}%` });
  byId("needle").hidden = soc == null;
  byId("needle").style.left = `${soc}%`;
}

function showSignals(now) {
  const signal = (name, meaning, value) => [[name, element("small", meaning)], value];
  const margin = now.dp_av_margin_mwh;
  showRows("signals", [
    signal("DP_measured", `The battery: ${direction(now.dp_measured_mw)}`, `${fixed(now.dp_measured_mw, 3)} MW`),
    signal("DP_CH-DCH", `Energy management: ${direction(now.dp_ch_dch_mw)}`, `${fixed(now.dp_ch_dch_mw, 3)} MW`),
    signal("DP_AV Margin", `The smaller margin${margin ? `: to ${margin > 0 ? "discharge" : "charge"}` : ""}`, `${fixed(margin, 3)} MWh`),
    signal("DP_FCR", "1 while FCR is delivered", fixed(now.dp_fcr, 0)),
  ]);
}

function deviceReadings(device) {
  const reading = (value, inWords) => value == null ? [] : [inWords(value)];
  const main = [
    ...reading(device.frequency_hz, hertz => `${fixed(hertz, 3)} Hz${device.in_use ? ", in use" : ""}`),
    ...reading(device.power_mw, powerInWords),
    ...reading(device.soc_percent, percent => `${fixed(percent, 1)} % full`),
  ];
  const more = [
    ...reading(device.setpoint_mw, mw => `Setpoint: ${powerInWords(mw)}.`),
    ...reading(device.charge_limit_mw, mw => `May charge ${volume(mw)}.`),
    ...reading(device.discharge_limit_mw, mw => `May discharge ${volume(mw)}.`),
  ];
  return [capitalised(main.join(", ") || "no readings"), element("small", more.join(" "))];
}

function showDevices({ devices = [] }) {
  showRows("devices", devices.map(device => [
    [element("p", capitalised(device.name)), element(`span.pill.${device.healthy ? "ok" : "critical"}`, words(device.state))],
    deviceReadings(device),
  ]));
}

function showAlarms({ alarms }) {
  byId("alarm-card").hidden = alarms.length === 0;
  byId("alarm-card").className = `wide live ${alarms.some(alarm => alarm.severity === "critical") ? "critical" : "warning"}`;
  showChildren("alarms", alarms.map(alarm =>
    element("li", element("b", alarmInWords(alarm)), alarm.advice, element("small", `Since ${dayAndTime(alarm.since)}. ${alarm.detail}`))));
}

function showOutage({ forced_outage: outage }) {
  byId("outage").hidden = !outage;
  if (!outage) return;

  const left = outage.seconds_left;
  show("notice", outage.notice);
  byId("notice-sent").hidden = left != null;
  if (left == null) {
    show("outage-clock", "Send this notice to Elia now, then mark it sent. The 4 hours to restore the volume run from the notice.");
  } else if (left >= 0) {
    show("outage-clock", `Elia was notified. ${duration(left)} left to restore the volume, until ${dayAndTime(outage.deadline)}.`);
  } else {
    show("outage-clock", `The 4 hours ended ${duration(-left)} ago, on ${dayAndTime(outage.deadline)}.`);
  }
}

function showTest({ test, test_phase: phase }) {
  byId("test-card").hidden = !test;
  if (test) show("test", `${testInWords(test)}, ${period(test.start, test.end)}.${PHASES[phase] ? ` It is ${PHASES[phase]}.` : ""}`);
}

