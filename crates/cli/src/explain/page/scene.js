// Draws one state of the network, and glides there from the last.

import { brief, set, svg } from "./dom.js";
import { badgeWidth, Layout, MARGIN, MOST_LABELLED, RADIUS, shortName } from "./layout.js";

const GLIDE_MS = 350;
/** With more arcs than this, gliding stutters. */
const MOST_GLIDING = 400;

/** @param {string} text @param {number} size of the font */
function textWidth(text, size) {
  const context = document.createElement("canvas").getContext("2d");
  if (context === null) return size * text.length;
  context.font = `600 ${size}px system-ui, sans-serif`;
  return context.measureText(text).width;
}

/** A triangle with its tip at the last of `points`. @param {Point[]} points */
function arrowhead(points) {
  const [from, tip] = points.slice(-2);
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
  const corners = [-0.42, 0.42].map(
    (turn) => `${tip.x - 14 * Math.cos(angle + turn)} ${tip.y - 14 * Math.sin(angle + turn)}`,
  );
  return `M${tip.x} ${tip.y}L${corners.join("L")}z`;
}

/** A line that stops inside its arrowheads. @param {Point[]} points @param {boolean} atStart @param {boolean} atEnd */
function shaft(points, atStart, atEnd) {
  /** @param {Point[]} rest @returns {Point[]} */
  const shortened = (rest) => {
    const [tip, kept] = [rest[0], rest.filter(({ x, y }) => Math.hypot(x - rest[0].x, y - rest[0].y) > 10)];
    if (kept.length === 0) return rest;
    const share = 10 / Math.hypot(kept[0].x - tip.x, kept[0].y - tip.y);
    return [{ x: tip.x + share * (kept[0].x - tip.x), y: tip.y + share * (kept[0].y - tip.y) }, ...kept];
  };
  const begun = (atStart ? shortened(points) : points).toReversed();
  return `M${(atEnd ? shortened(begun) : begun).map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
}

export class Scene {
  /** @param {Film} film @param {HTMLElement} stage */
  constructor(film, stage) {
    const halfWidths = film.names.map((name) => Math.max(RADIUS, textWidth(shortName(name), 15) / 2 + 9));
    const layout = new Layout(film, halfWidths, stage.clientWidth);
    this.film = film;
    this.stage = stage;
    this.layout = layout;
    /** Where things are now. @type {{ys: number[], routes: Route[]} | null} */
    this.pose = null;
    this.request = 0;

    this.arcs = film.arcs.map(() => ({
      line: svg("path", { class: "shaft" }),
      tip: svg("path", { class: "tip" }),
      label: svg("text"),
    }));
    this.arcGroups = this.arcs.map(({ line, tip }) => svg("g", {}, line, tip));
    this.badges = film.names.map(() => ({ box: svg("rect", { y: -10, height: 20, rx: 4 }), text: svg("text") }));
    this.vertices = film.names.map((name, vertex) => {
      const half = halfWidths[vertex];
      const role = film.sources.includes(vertex) ? "source" : film.sinks.includes(vertex) ? "sink" : "";
      const { box, text } = this.badges[vertex];
      return svg(
        "g",
        {},
        svg("title", {}, name),
        svg("rect", { class: "body", x: -half, y: -RADIUS, width: 2 * half, height: 2 * RADIUS, rx: RADIUS }),
        svg("text", { class: "name" }, shortName(name)),
        svg("text", { class: "tick", y: (role === "sink" ? 1 : -1) * (RADIUS + 12) }, role),
        svg("g", { class: "badge", transform: `translate(${half - 2} ${-RADIUS - 5})` }, box, text),
      );
    });
    this.picture = svg(
      "svg",
      { viewBox: `0 0 ${layout.width} ${layout.height}`, style: `min-width: ${0.75 * layout.width}px`, role: "img" },
      ...this.backdrop(),
      ...this.arcGroups,
      ...this.arcs.map(({ label }) => label),
      ...this.vertices,
    );
    stage.replaceChildren(set(this.picture, { "aria-labelledby": "caption" }));
  }

  /** The levels, and the line that the last frame shows between the sides. */
  backdrop() {
    const { layout } = this;
    /** @param {number} y @param {string} label */
    const level = (y, label) => [
      svg("line", { class: "rule", x1: MARGIN.left - 6, x2: layout.width, y1: y, y2: y }),
      svg("text", { class: "tick end", x: MARGIN.left - 12, y }, label),
    ];
    const heights = Array.from({ length: layout.highest + 1 }, (_, height) => height);
    const border = layout.height / 2;
    return [
      svg(
        "g",
        { class: "levels" },
        ...heights.flatMap((height) => level(layout.y(height), String(height))),
        ...level(layout.y(null), "cut off"),
        svg("text", { class: "tick end", x: MARGIN.left - 12, y: layout.y(layout.highest + 1) }, "⋮"),
        svg(
          "text",
          { class: "tick", transform: `translate(12 ${layout.y(layout.highest / 2)}) rotate(-90)` },
          "height",
        ),
      ),
      svg(
        "g",
        { class: "border" },
        svg("rect", { width: layout.width, height: border }),
        svg("line", { x2: layout.width, y1: border, y2: border }),
        svg("text", { class: "tick start", x: 8, y: border - 12 }, "source side"),
        svg("text", { class: "tick start", x: 8, y: border + 13 }, "sink side"),
      ),
    ];
  }

  /** Shows `state`, which `frame` has led to. @param {State} state @param {Frame} frame @param {boolean} allLabels */
  show(state, frame, allLabels) {
    const { film, layout } = this;
    const side = frame.kind === "end" ? film.sourceSide : null;
    const lifted = new Set(frame.kind === "start" ? [] : frame.heights.map(([vertex]) => vertex));
    set(this.picture, { class: `${side ? "parted" : ""} ${film.arcs.length > MOST_LABELLED ? "busy" : ""}` });
    this.vertices.forEach((vertex, v) => {
      const excess = state.excess[v] ?? "0";
      const badge = excess === "0" ? "" : `${excess.startsWith("-") ? "" : "+"}${brief(excess)}`;
      const width = badgeWidth(badge);
      set(this.badges[v].box, { x: -width / 2, width });
      this.badges[v].text.textContent = badge;
      set(vertex, {
        class: ["vertex", badge && "holding", lifted.has(v) && "lifted", side?.[v] && "inside"]
          .filter(Boolean)
          .join(" "),
      });
    });
    const tips = this.markArcs(state, frame, side, allLabels);

    const ys = side ? layout.partedYs(side) : state.heights.map((height) => layout.y(height));
    this.glide({ ys, routes: layout.routes(ys.map((y, vertex) => ({ x: layout.xs[vertex], y }))) }, tips);
    const cutTail = film.arcs.find(({ tail, head }) => side?.[tail] && !side[head])?.tail;
    const focus = frame.pushes[0]?.[0] ?? [...lifted][0] ?? cutTail;
    if (focus !== undefined) this.reveal(focus);
  }

  /**
   * Styles and labels the arcs. Returns for each whether it has a tip at its tail, and at its head.
   * @param {State} state @param {Frame} frame @param {boolean[] | null} side @param {boolean} allLabels
   */
  markArcs(state, frame, side, allLabels) {
    const changed = new Set(frame.kind === "start" || frame.kind === "end" ? [] : frame.flows.map(([arc]) => arc));
    const pushes = new Map(frame.pushes.map(([from, to, amount]) => [`${from} ${to}`, amount]));
    return this.film.arcs.map(({ tail, head, capacity, lowerBound }, index) => {
      const [flow, isEdge] = [state.flows[index], this.film.undirected];
      const [size, isBackward] = [flow.replace(/^-/, ""), flow.startsWith("-")];
      const isCut = side !== null && side[tail] !== side[head] && (side[tail] || isEdge);
      const isUndone = changed.has(index) && !isEdge && !pushes.has(`${tail} ${head}`);
      const load = size === "0" ? "empty" : size === capacity ? "full" : "";
      const classes = [load, changed.has(index) && "changed", isCut && "across"].filter(Boolean).join(" ");
      const bound = lowerBound === "0" ? "" : ` (≥${brief(lowerBound)})`;
      const { label } = this.arcs[index];
      set(this.arcGroups[index], { class: `arc ${classes}` });
      set(label, {
        class: `label ${classes}`,
        visibility: allLabels || isCut || changed.has(index) ? "visible" : "hidden",
      });
      label.textContent = `${isUndone ? "↩ " : ""}${brief(size)}/${brief(capacity)}${bound}`;
      return isEdge ? [isBackward, !isBackward && size !== "0"] : [false, true];
    });
  }

  /** @param {{ys: number[], routes: Route[]}} goal @param {boolean[][]} tips */
  glide(goal, tips) {
    const isStill = this.film.arcs.length > MOST_GLIDING || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const [from, start] = [isStill ? goal : (this.pose ?? goal), performance.now()];
    const tick = () => {
      const time = from === goal ? 1 : Math.min(1, (performance.now() - start) / GLIDE_MS);
      /** @param {number} old @param {number} fresh */
      const mix = (old, fresh) => old + (fresh - old) * time * time * (3 - 2 * time);
      this.pose = {
        ys: goal.ys.map((y, vertex) => mix(from.ys[vertex], y)),
        routes: goal.routes.map(({ bend, along }, arc) => ({
          bend: mix(from.routes[arc].bend, bend),
          along: mix(from.routes[arc].along, along),
        })),
      };
      this.place(this.pose, tips);
      if (time < 1) this.request = requestAnimationFrame(tick);
    };
    cancelAnimationFrame(this.request);
    tick();
  }

  /** @param {{ys: number[], routes: Route[]}} pose @param {boolean[][]} tips */
  place({ ys, routes }, tips) {
    const { layout } = this;
    const at = ys.map((y, vertex) => ({ x: layout.xs[vertex], y }));
    for (const [vertex, { x, y }] of at.entries()) set(this.vertices[vertex], { transform: `translate(${x} ${y})` });
    this.film.arcs.forEach((arc, index) => {
      const [{ bend, along }, { line, tip, label }, [atTail, atHead]] = [routes[index], this.arcs[index], tips[index]];
      const points = layout.curve(arc, at, bend);
      set(line, { d: shaft(points, atTail, atHead) });
      set(tip, { d: atHead ? arrowhead(points) : atTail ? arrowhead(points.toReversed()) : "" });
      set(label, { ...layout.point(arc, at, bend, along) });
    });
  }

  /** Scrolls a wide picture sideways to `vertex`. @param {number} vertex */
  reveal(vertex) {
    const { scrollLeft, scrollWidth, clientWidth } = this.stage;
    const x = (this.layout.xs[vertex] / this.layout.width) * scrollWidth;
    if (x < scrollLeft + 30 || x > scrollLeft + clientWidth - 30) this.stage.scrollLeft = x - clientWidth / 2;
  }
}
