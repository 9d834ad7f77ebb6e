// The words of the animation.

import { brief, counted, html } from "./dom.js";

/** @type {Record<string, string>} */
const METHODS = {
  parallel: "In each sweep all active vertices push at once, and then those that are stuck rise at once.",
  fifo: "The active vertices take turns.",
  "highest-label": "The highest active vertex goes first, and looks a few arcs ahead before it pushes.",
  dinic: "Here flow moves only along whole paths, and only global relabels change the heights.",
  pseudoflow: "Here excess also runs on level ground, along the arcs that flow has taken before.",
  ibfs: "Here two searches stand in for the heights, and the steps show the net flow of their paths.",
  async: "Here threads work without waiting for each other, and a step shows all that they did between two pauses.",
};

/** @param {string[]} stages */
export function method(stages) {
  const general = "Excess flows downhill, one level at a time. A vertex that cannot get rid of it rises.";
  return [general, ...stages.map((stage) => METHODS[stage] ?? "")].join(" ");
}

/** One line on `frame`, which changes the state `before`. @param {Film} film @param {Frame} frame @param {State} before */
export function caption(film, frame, before) {
  /** @param {number} vertex */
  const name = (vertex) => html("bdi", {}, film.names[vertex]);
  /** @param {[number, unknown][]} changes @returns {Child[]} */
  const who = (changes) =>
    changes.length > 3
      ? [counted(changes.length, "vertex", "vertices")]
      : changes.flatMap(([vertex], index) => [
          ["", ", ", " and "][index && (index < changes.length - 1 ? 1 : 2)],
          name(vertex),
        ]);
  /** @param {string} title @param {Child[]} rest */
  const line = (title, ...rest) => [html("b", {}, `${title} `), ...rest];
  const { pushes, heights, number } = frame;
  /** @param {Frame["pushes"]} some */
  const moves = (some = pushes) =>
    some.length === 1
      ? [name(some[0][0]), ` sends ${brief(some[0][2])} to `, name(some[0][1]), "."]
      : [`${counted(some.length, "push", "pushes")} at once.`];
  const is = heights.length === 1 ? "is" : "are";

  switch (frame.kind) {
    case "start": {
      const bounded = frame.flows.some(([, flow]) => flow !== "0");
      return line(
        "Start.",
        bounded ? "A first solve has found this flow, which meets the lower bounds." : "Nothing flows yet.",
      );
    }
    case "fill":
      return line("Preflow.", "The source fills its arcs, as far as could ever matter.");
    case "hint":
      return line("Warm start.", "The arcs take the flows of the hint.");
    case "absorb":
    case "push":
      return line("Push.", ...moves());
    case "sweep": {
      const inner = pushes.filter(([, to]) => !film.sinks.includes(to));
      const onward = inner.length < pushes.length ? " The sink takes in what it can." : "";
      return line(`Sweep ${number}, push.`, ...moves(inner), onward);
    }
    case "burst":
      return line("Until the next pause.", ...moves());
    case "rest":
      return line("The remaining pushes.", "They are too many to show one by one.");
    case "relabel": {
      const title = number === undefined ? "Relabel." : `Sweep ${number}, relabel.`;
      if (heights.length > 1) return line(title, ...who(heights), " have no way down, and rise.");
      const [vertex, height] = heights[0];
      if (height === null) return line(title, name(vertex), " has no way left to the sink, and is cut off.");
      return line(title, name(vertex), ` has no way down, and rises from ${before.heights[vertex]} to ${height}.`);
    }
    case "gap":
      return line("Gap.", `Height ${number} is empty, so `, ...who(heights), ` ${is} cut off from the sink.`);
    case "global":
      return line(
        "Global relabel.",
        heights.length ? "Each height becomes the distance to the sink." : "All heights are exact already.",
      );
    case "reset":
      return line("New heights.", "The engine sets them as it needs them.");
    case "return":
      return line("Return.", "The excess that is left at ", ...who(frame.excess), " goes back to where it came from.");
    case "end":
      return film.sourceSide
        ? line(
            "Minimum cut.",
            `Every arc down across the line is full, so no more than ${brief(film.value)} gets through.`,
          )
        : line("Enough.", `${brief(film.value)} gets through.`);
  }
}
