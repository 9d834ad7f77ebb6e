// How the solve went: three charts along it, and the time of each phase.

import { counted, find, html, svg } from "./dom.js";

const CHART = { width: 400, height: 230, left: 52, right: 14, top: 24, bottom: 42 };

/** Round numbers from 0 to at least `most`. @param {number} most @param {boolean} whole */
function ticks(most, whole) {
  const rough = Math.max(most / 4, whole ? 1 : 0) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  return Array.from({ length: Math.max(1, Math.ceil(most / step - 1e-9)) + 1 }, (_, index) => index * step);
}

/** @param {number} number */
function tickLabel(number) {
  const notation = number >= 1e15 || (number > 0 && number < 1e-3) ? "scientific" : "compact";
  return number.toLocaleString("en", { notation, maximumSignificantDigits: 3 });
}

/**
 * @param {Data} data
 * @param {{title: string, note: string, whole: boolean, values: (sample: Sample) => number[] | null}} chart
 *   `values` gives one number for a line, or five for a spread.
 */
function lineChart({ series, stages }, { title, note, whole, values }) {
  const { width, height, left, right, top, bottom } = CHART;
  const bySweep = stages.length > 0 && stages.every((stage) => stage === "parallel");
  const axis = bySweep ? 0 : 1;
  const rows = series.samples.flatMap((sample) => {
    const numbers = values(sample);
    return numbers ? [{ at: sample.place[axis], numbers }] : [];
  });
  const end = Math.max(1, ...series.samples.map((sample) => sample.place[axis]));
  const levels = ticks(Math.max(0, ...rows.flatMap((row) => row.numbers)), whole);
  /** @param {number} at */
  const x = (at) => left + (at / end) * (width - left - right);
  /** @param {number} value */
  const y = (value) => height - bottom - (Math.max(value, 0) / levels[levels.length - 1]) * (height - bottom - top);
  /** @param {number} index */
  const points = (index) => rows.map((row) => `${x(row.at).toFixed(1)},${y(row.numbers[index]).toFixed(1)}`);
  /** @param {number} low @param {number} high */
  const band = (low, high) =>
    svg("polygon", { class: "band", points: [...points(low), ...points(high).reverse()].join(" ") });
  const middle = rows[0]?.numbers.length === 5 ? 2 : 0;
  const dots =
    rows.length > 40
      ? []
      : rows.map((row) => svg("circle", { class: "dot", cx: x(row.at), cy: y(row.numbers[middle]), r: 2.5 }));

  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${title}. ${note}` },
    ...levels.flatMap((level) => [
      svg("line", { class: "rule", x1: left, x2: width - right, y1: y(level), y2: y(level) }),
      svg("text", { class: "tick end", x: left - 8, y: y(level) }, tickLabel(level)),
    ]),
    ...ticks(end, true)
      .filter((at) => at <= end)
      .map((at) => svg("text", { class: "tick", x: x(at), y: height - bottom + 14 }, tickLabel(at))),
    svg(
      "text",
      { class: "tick", x: (left + width - right) / 2, y: height - 10 },
      bySweep ? "sweeps" : "pushes and relabels",
    ),
    ...series.globalRelabels.places.map((place) =>
      svg("path", { class: "mark", d: `M${x(place[axis])} ${top - 5}l-4 -8h8z` }),
    ),
    ...series.gaps.places.map((place) => svg("path", { class: "gap", d: `M${x(place[axis])} ${height - bottom}v5` })),
    ...(middle ? [band(0, 4), band(1, 3)] : []),
    svg("polyline", { class: "line", points: points(middle).join(" ") }),
    ...dots,
  );
  return html("figure", {}, html("h3", {}, title), picture, html("figcaption", { class: "quiet" }, note));
}

/** @param {number} seconds */
function duration(seconds) {
  const [scale, unit] = seconds >= 1 ? [1, "s"] : seconds >= 1e-3 ? [1e3, "ms"] : [1e6, "µs"];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
}

/** @param {Data} data */
function phaseChart({ phases }) {
  const longest = Math.max(...phases.map(([, seconds]) => seconds)) || 1;
  const rows = phases.map(([name, seconds]) => {
    const bar = html("div", { class: "bar", style: `width: ${(100 * seconds) / longest}%` });
    return html("tr", {}, html("th", { scope: "row" }, name), html("td", {}, bar), html("td", {}, duration(seconds)));
  });
  const note = html("figcaption", { class: "quiet" }, "Being watched slows a solve a little.");
  return html("figure", {}, html("h3", {}, "Time by phase"), html("table", { id: "phases" }, ...rows), note);
}

/** @param {Data} data */
export function showCourse(data) {
  const { counts, series } = data;
  const steps = [
    ...(counts.sweeps ? [counted(counts.sweeps, "sweep")] : []),
    counted(counts.pushes, "push", "pushes"),
    counted(counts.relabels, "relabel"),
    `${counted(series.globalRelabels.count, "global relabel")} (▼ above the charts)`,
    `${counted(series.gaps.count, "gap")} (ticks below them)`,
  ];
  const stages = data.stages.map((stage, index) => `${stage} (${data.reasons[index]})`);
  const engines = stages.length ? `The engine was ${stages.join(", then ")}` : "No engine had to run";
  find("#summary", HTMLElement).append(
    `${engines}, on ${counted(data.threads, "thread")}. It took ${new Intl.ListFormat("en").format(steps)}.`,
  );
  find("#charts", HTMLElement).append(
    lineChart(data, {
      title: "Active vertices",
      note: "Those with excess that may still reach the sink.",
      whole: true,
      values: (sample) => [sample.active],
    }),
    lineChart(data, {
      title: "Delivered flow",
      note: "What has reached the sink.",
      whole: false,
      values: (sample) => [sample.delivered],
    }),
    lineChart(data, {
      title: "Heights",
      note: "The median, the middle half and the whole range of the vertices that are not cut off.",
      whole: true,
      values: (sample) => sample.heights,
    }),
    phaseChart(data),
  );
  find("#course", HTMLElement).hidden = false;
}
