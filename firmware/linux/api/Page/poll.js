// Asks for the status every second, and shows it. Figures that may be old are blanked rather than left standing.

const POLL_MS = 1000;
const STALE_MS = 5000;

let latest = null;
let answeredAt = performance.now();

function showHeadline(lost) {
  const last = latest?.last_record_utc ? ` Its last record is from ${dayAndTime(latest.last_record_utc)}.` : "";
  const { level, headline } = lost
    ? { level: "critical", headline: `The controller does not answer, so it is not known whether the site delivers.${last}` }
    : latest.condition;
  show("headline", headline);
  byId("headline").className = `headline ${level}`;
  document.title = latest ? `${latest.site}: ${headline}` : headline;
}

function render() {
  const lost = performance.now() - answeredAt > STALE_MS;
  const stale = lost || !latest || latest.stale;
  document.body.classList.toggle("stale", stale);
  if (lost || latest) showHeadline(lost);
  if (!latest) return;

  const readings = stale ? {} : latest;
  [showFrequency, showPower, showEnergy, showSignals, showDevices].forEach(showPart => showPart(readings));
  [showAlarms, showOutage, showTest, showCommands].forEach(showPart => showPart(latest));
  show("site", latest.site);
  show("clock", lost ? "" : `${clock(latest.now_utc)}. All times are Brussels time.`);
  show("footer", `Measurements available: ${fixed(latest.availability_percent, 2)} % (Elia asks 95 %) · fcrd ${latest.version}`);
}

async function poll() {
  try {
    if (!byId("login").open) {
      latest = await getJson("api/status");
      answeredAt = performance.now();
      // A tab that nobody looks at costs the controller only the status, which keeps its title true.
      if (!document.hidden) [followHistory, followLists].forEach(follow => follow(latest));
    }
  } catch {
    // render() says so once the silence has lasted.
  }
  // Waiting for the reader's token is not the controller's silence.
  if (byId("login").open) [latest, answeredAt] = [null, performance.now()];
  setTimeout(poll, POLL_MS);
  render();
}

// Not in a hidden tab: a browser that slows its timers must not make the controller look silent.
setInterval(() => document.hidden || render(), POLL_MS);
poll();
