// A plot over time, drawn by uPlot in the page's colours and in Brussels time. All plots of a page share one cursor.

// A canvas cannot read style variables, so the browser is asked what --blue and its kin come to in this colour scheme.
function colourOf(name, opacity = 1) {
  const probe = document.body.appendChild(element("span"));
  probe.style.color = `var(--${name})`;
  const [red, green, blue] = getComputedStyle(probe).color.match(/[\d.]+/g);
  probe.remove();
  return `rgba(${red}, ${green}, ${blue}, ${opacity})`;
}

function colourKey(colour, text) {
  const key = element("span.key", text);
  key.style.setProperty("--key", `var(--${colour})`);
  return key;
}

const tickDay = brussels({ day: "numeric", month: "short" });
const tickMonth = brussels({ month: "short", year: "numeric" });
const tickSecond = brussels({ ...HOURS_AND_MINUTES, second: "2-digit" });

function timeLabel(ms, stepMs) {
  if (stepMs >= 28 * DAY_MS) return tickMonth(ms);
  if (stepMs < MINUTE_MS) return tickSecond(ms);
  return stepMs >= DAY_MS || hourAndMinute(ms) === "00:00" ? tickDay(ms) : hourAndMinute(ms);
}

const LANES = 5, LANE_PX = 4;

class TimePlot {
  #container;
  #options;
  #readout = element("p.readout");
  #plot;
  #shown = { fromMs: 0, toMs: 1, timesMs: [], values: [], marks: [] };

  // lines   [{label, colour, describe, stepped, width}]: colour names a style variable, and describe(value) puts a value in words
  // range   (lowest, highest) => [bottom, top] of the value axis; both are null while there is no value
  // onZoom  (fromMs, toMs) => ..., called when the reader drags across the plot
  constructor(container, { lines, range, onZoom, height = 184 }) {
    this.#container = container;
    this.#options = { lines, range, onZoom, height };
    container.append(this.#readout);
    this.#create();
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#create());
    new ResizeObserver(() => this.#plot.setSize({ width: container.clientWidth, height })).observe(container);
  }

  // values  for each line {mean, min, max}: lists as long as timesMs, with null in a gap. The mean is drawn as a line, and what
  //         lies between min and max is shaded. Either the mean or the other two may be left out.
  // marks   [{fromMs, toMs, colour, lane}]: periods to tint, each with a bar in its lane (0 to 4) above the plot
  show({ fromMs, toMs, timesMs, values, marks = [] }) {
    this.#shown = { fromMs, toMs, timesMs, values, marks };
    this.#plot.setData(this.#columns());
  }

  #columns() {
    const { timesMs, values } = this.#shown;
    const blank = timesMs.map(() => null);
    return [timesMs, ...this.#options.lines.flatMap((_, i) => ["max", "min", "mean"].map(part => values[i]?.[part] ?? blank))];
  }

  #create() {
    const { lines, range, onZoom, height } = this.#options;
    const ink = colourOf("quiet"), rule = { stroke: colourOf("rule"), width: 1 };
    const axis = { stroke: ink, grid: rule, ticks: { show: false }, font: "12px system-ui, sans-serif" };
    const series = ({ colour, stepped, width = 1.5 }) => {
      const points = { show: false, filter: lonePoints, size: 4, fill: colourOf(colour) };
      const shape = { points, ...(stepped && { paths: uPlot.paths.stepped({ align: 1 }) }) };
      const edge = { ...shape, points: { ...points }, stroke: colourOf(colour, 0.3), width: 1 };
      return [edge, { ...edge, points: { ...points } }, { ...shape, stroke: colourOf(colour), width }];
    };
    this.#plot?.destroy();
    this.#plot = new uPlot({
      width: this.#container.clientWidth,
      height,
      ms: 1,
      padding: [LANES * LANE_PX + 2, 18, 0, 0],
      tzDate: ms => uPlot.tzDate(new Date(ms), ZONE),
      legend: { show: false },
      cursor: {
        y: false,
        points: { show: false },
        drag: { x: Boolean(onZoom), setScale: false, dist: 8 },
        sync: { key: "page", filters: { pub: type => type === "mousemove" } },
      },
      scales: { x: { range: () => [this.#shown.fromMs, this.#shown.toMs] }, y: { range: (_, lowest, highest) => range(lowest, highest) } },
      axes: [
        { ...axis, size: 28, space: 65, values: (_, ticks, __, ___, stepMs) => ticks.map(ms => timeLabel(ms, stepMs)) },
        { ...axis, size: 50, space: 28, values: (_, ticks, __, ___, step) => ticks.map(tick => fixed(tick, decimalsOf(step))) },
      ],
      series: [{}, ...lines.flatMap(series)],
      bands: lines.map(({ colour }, i) => ({ series: [1 + 3 * i, 2 + 3 * i], fill: colourOf(colour, 0.2) })),
      hooks: {
        drawClear: [plot => this.#drawMarks(plot)],
        setCursor: [plot => this.#describe(plot.cursor.idx)],
        setSelect: [plot => this.#zoomToSelection(plot)],
      },
    }, this.#columns(), this.#container);
    this.#describe(null);
    if (onZoom) selectByTouch(this.#plot);
  }

  #drawMarks(plot) {
    const { ctx, bbox } = plot, { fromMs, toMs, marks } = this.#shown;
    const x = ms => bbox.left + bbox.width * Math.min(Math.max((ms - fromMs) / (toMs - fromMs), 0), 1);
    const bar = LANE_PX * devicePixelRatio;
    ctx.save();
    for (const colour of new Set(marks.map(mark => mark.colour))) {
      // One path for each colour, so that marks which overlap do not add up to a wall.
      const tint = new Path2D(), bars = new Path2D();
      for (const mark of marks.filter(mark => mark.colour === colour)) {
        const width = Math.max(x(mark.toMs) - x(mark.fromMs), bar / 2);
        tint.rect(x(mark.fromMs), bbox.top, width, bbox.height);
        bars.rect(x(mark.fromMs), bar * (mark.lane ?? 0), width, bar);
      }
      ctx.fillStyle = colourOf(colour, 0.1);
      ctx.fill(tint);
      ctx.fillStyle = colourOf(colour);
      ctx.fill(bars);
    }
    ctx.restore();
  }

  // The legend, and under the cursor also the time and the values.
  #describe(index) {
    const { timesMs, values } = this.#shown;
    const pointed = index != null && index < timesMs.length;
    const keys = this.#options.lines.map(({ label, colour, describe }, i) => {
      const [mean, min, max] = ["mean", "min", "max"].map(part => pointed ? values[i]?.[part]?.[index] : null);
      const spread = min != null && max != null && describe(min) !== describe(max);
      const reading = spread ? `${describe(min)} to ${describe(max)}` : mean != null ? describe(mean) : "";
      return colourKey(colour, reading ? `${label}: ${reading}` : label);
    });
    this.#readout.replaceChildren(...keys, pointed ? element("span", fullTime(timesMs[index])) : "");
    this.#container.append(this.#readout);
  }

  #zoomToSelection(plot) {
    const { left, width } = plot.select;
    plot.setSelect({ left: 0, width: 0 }, false);
    if (width >= 8) this.#options.onZoom(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
  }
}

// A value with a gap on both sides makes no line, so it is drawn as a dot.
function lonePoints(plot, series) {
  const values = plot.data[series];
  return [...values.keys()].filter(i => values[i] != null && values[i - 1] == null && values[i + 1] == null);
}

const decimalsOf = step => (String(Number(step.toPrecision(6))).split(".")[1] ?? "").length;

// uPlot follows only a mouse. A finger that moves sideways selects too; one that moves up or down scrolls the page.
function selectByTouch(plot) {
  let start = null;
  const place = event => Math.min(Math.max(event.clientX - plot.over.getBoundingClientRect().left, 0), plot.over.clientWidth);
  const selection = end => ({ left: Math.min(start, end), width: Math.abs(end - start), top: 0, height: plot.over.clientHeight });
  const on = (type, handle) => plot.over.addEventListener(type, event => event.pointerType === "touch" && handle(place(event)));
  on("pointerdown", at => { start = at; });
  on("pointermove", at => plot.setSelect(selection(at), false));
  on("pointerup", at => plot.setSelect(selection(at), true));
  on("pointercancel", () => plot.setSelect(selection(start), false));
}

