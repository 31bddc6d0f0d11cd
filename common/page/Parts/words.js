// Numbers and times as people read them. Every time is Brussels time, wherever the browser is.

const ZONE = "Europe/Brussels";
const MINUTE_MS = 60000, HOUR_MS = 60 * MINUTE_MS, DAY_MS = 24 * HOUR_MS;

// Each of these takes milliseconds since 1970, or an ISO 8601 text.
function brussels(options) {
  const format = new Intl.DateTimeFormat("en-GB", { timeZone: ZONE, ...options });
  return time => format.format(new Date(time));
}
const HOURS_AND_MINUTES = { hour: "2-digit", minute: "2-digit" };
const clock = brussels({ ...HOURS_AND_MINUTES, second: "2-digit", timeZoneName: "short" });
const hourAndMinute = brussels(HOURS_AND_MINUTES);
const calendarDay = brussels({ day: "numeric", month: "short", year: "numeric" });
const dayAndTime = brussels({ weekday: "short", day: "numeric", month: "short", ...HOURS_AND_MINUTES });
const fullTime = brussels({ day: "numeric", month: "short", year: "numeric", ...HOURS_AND_MINUTES, second: "2-digit" });

function period(start, end) {
  if (calendarDay(start) !== calendarDay(new Date(end) - 1)) return `${dayAndTime(start)} to ${dayAndTime(end)}`;
  return `${dayAndTime(start)} to ${hourAndMinute(end).replace("00:00", "24:00")}`;
}

// A board has no time zones, so the answers to commands give their times in UTC.
const withLocalTimes = text => text.replace(/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z/g, utc => Date.parse(utc) ? dayAndTime(utc) : utc);

// A dash stands for a value that is not known.
const fixed = (value, digits) => value == null ? "–" : value.toFixed(digits).replace(/^-(?=[0.]+$)/, "").replace("-", "−");

// "inverter_fault" becomes "inverter fault".
const words = name => name.replaceAll("_", " ");

const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);

function duration(seconds) {
  const minutes = Math.floor(seconds / 60), hours = Math.floor(minutes / 60);
  if (minutes < 1) return `${Math.floor(seconds)} s`;
  if (hours < 1) return `${minutes} min`;
  const rest = (count, unit) => count ? ` ${count} ${unit}` : "";
  return hours < 48 ? `${hours} h${rest(minutes % 60, "min")}` : `${Math.floor(hours / 24)} days${rest(hours % 24, "h")}`;
}

// Takes megawatts that are positive to charge. Less than half a kilowatt would show as 0.000, so it has no direction.
function direction(mw) {
  if (mw == null) return "not measured";
  if (Math.abs(mw) < 0.0005) return "at rest";
  return mw > 0 ? "charging" : "discharging";
}

const powerInWords = mw => Math.abs(mw) >= 0.0005 ? `${direction(mw)} ${fixed(Math.abs(mw), 3)} MW` : direction(mw);

