// Reads a schedule's file in the browser. The site checks the periods; this only turns CSV into the JSON that the site takes.

const LARGEST_SCHEDULE_BYTES = 512 * 1024;

// Windows programs also save UTF-16, or a Western code page.
function decoded(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text;
}

function cellsOf(line, separator) {
  const cell = new RegExp(`${separator}(?: *"((?:[^"]|"")*)" *|([^${separator}]*))`, "g");
  return [...(separator + line).matchAll(cell)].map(([, quoted, plain]) => (quoted?.replaceAll('""', '"') ?? plain).trim());
}

// Each period stays on the line that it had, so that a refusal by the site names the right line.
function csvAsJson(name, text) {
  const lines = text.split(/\r\n|\r|\n/);
  const headerAt = lines.findIndex(line => /start/i.test(line) && !line.startsWith("#"));
  const separator = [";", "\t", ","].find(mark => lines[headerAt]?.includes(mark)) ?? ",";
  const headings = cellsOf(lines[headerAt] ?? "", separator).map(heading => heading.toLowerCase());
  if (!["start", "end", "mw"].every(heading => headings.includes(heading))) {
    throw new BadInput(`${name} needs a heading row with start, end and mw. For other layouts, use fcrd schedule.`);
  }

  let count = 0;
  const rows = lines.map((line, index) => {
    const cells = cellsOf(line, separator);
    if (index <= headerAt || line.startsWith("#") || cells.every(cell => cell === "")) return "";
    const { start, end, mw = "", site } = Object.fromEntries(headings.map((heading, i) => [heading, cells[i]]));
    if (cells.slice(headings.length).some(cell => cell !== "") || !/^-?\d+([.,]\d+)?(e[+-]?\d\d?)?$/i.test(mw)) {
      throw new BadInput(`${name}, line ${index + 1}: mw is not a number, or the row has too many cells.`);
    }
    return (count++ ? "," : "") + JSON.stringify({ start, end, mw: Number(mw.replace(",", ".")), site: site || undefined });
  });
  return `[${rows.join("\n")}]`;
}

async function scheduleBody(file) {
  if (file.size > LARGEST_SCHEDULE_BYTES) throw new BadInput(`${file.name} is larger than the limit of 512 KiB.`);
  const bytes = await file.arrayBuffer().catch(() => { throw new BadInput(`${file.name} has changed or is gone. Choose it again.`); });
  const text = decoded(new Uint8Array(bytes));
  return new Blob([/^\s*[[{]/.test(text) ? text : csvAsJson(file.name, text)]);
}

