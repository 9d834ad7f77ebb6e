// Where things go. A vertex keeps its column, and its height picks its row.

import { brief } from "./dom.js";

export const RADIUS = 17;
export const MARGIN = { left: 64, right: 16, top: 68, bottom: 44 };
/** With more arcs than this, they are drawn lightly, and labelled only where something happens. */
export const MOST_LABELLED = 48;
/** With more arcs than this, searching for clear routes is slow and finds none. */
const MOST_ROUTED = 160;
const BENDS = [0, 24, -24, 44, -44, 68, -68, 96, -96];
const ALONGS = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78];

/** @param {string} text */
export function badgeWidth(text) {
  return 8.5 * text.length + 8;
}

/** What fits inside a vertex. @param {string} name */
export function shortName(name) {
  const letters = [...name];
  return letters.length > 14 ? `${letters.slice(0, 13).join("")}…` : name;
}

/** Each vertex's distance from `starts`, whichever way the arcs point. @param {Film} film @param {number[]} starts */
function distances(film, starts) {
  const found = film.names.map((_, vertex) => (starts.includes(vertex) ? 0 : film.names.length));
  for (let level = 0; level < film.names.length; level++) {
    for (const { tail, head } of film.arcs) {
      if (found[tail] === level) found[head] = Math.min(found[head], level + 1);
      if (found[head] === level) found[tail] = Math.min(found[tail], level + 1);
    }
  }
  return found;
}

export class Layout {
  /** @param {Film} film @param {number[]} halfWidths of the vertices @param {number} room in pixels */
  constructor(film, halfWidths, room) {
    this.film = film;
    this.halfWidths = halfWidths;
    this.highest = film.frames.reduce(
      (most, frame) => Math.max(most, ...frame.heights.map(([, height]) => height ?? 0)),
      1,
    );
    // Above the highest comes a spare row, and then that of the source.
    this.rowHeight = Math.max(44, Math.min(84, 440 / (this.highest + 2)));
    this.height = MARGIN.top + (this.highest + 2) * this.rowHeight + MARGIN.bottom;

    const [fromSource, toSink] = [distances(film, film.sources), distances(film, film.sinks)];
    /** @param {number} v */
    const rank = (v) => (fromSource[v] === 0 ? -1 : toSink[v] === 0 ? 2 : fromSource[v] / (fromSource[v] + toSink[v]));
    const order = film.names.map((_, vertex) => vertex).sort((one, other) => rank(one) - rank(other));
    const taken = MARGIN.left + MARGIN.right + 2 * halfWidths.reduce((sum, half) => sum + half, 0);
    const badges = film.frames.flatMap((frame) => frame.excess.map(([, excess]) => badgeWidth(`+${brief(excess)}`)));
    const forBadges = badges.reduce((most, width) => Math.max(most, width), 0) - 2 * RADIUS + 4;
    const space = Math.max(film.arcs.length > MOST_LABELLED ? 12 : 46, forBadges, (room - taken) / order.length);
    this.width = taken + space * order.length;
    this.order = order;
    this.xs = halfWidths.map(() => 0);
    let edge = MARGIN.left;
    for (const vertex of order) {
      this.xs[vertex] = edge + space / 2 + halfWidths[vertex];
      edge += space + 2 * halfWidths[vertex];
    }
  }

  /** @param {Height} height */
  y(height) {
    return MARGIN.top + (height === null ? 0 : this.highest + 2 - height) * this.rowHeight;
  }

  /** Each `side` zigzags through its half of the picture, so that the arcs within it show. @param {boolean[]} side */
  partedYs(side) {
    const [ys, span] = [this.xs.map(() => 0), this.height / 2 - MARGIN.top - 46];
    for (const isSource of [true, false]) {
      const members = this.order.filter((vertex) => side[vertex] === isSource);
      const rows = members.length > 8 ? 4 : 2;
      for (const [index, vertex] of (isSource ? members : members.toReversed()).entries()) {
        const depth = MARGIN.top + ((index % rows) * span) / (rows - 1);
        ys[vertex] = isSource ? depth : this.height - depth;
      }
    }
    return ys;
  }

  /** The point at `t` on a curve, from 0 to 1. @param {Arc} arc @param {Point[]} at @param {number} bend @param {number} t */
  point({ tail, head }, at, bend, t) {
    const [from, to] = [at[tail], at[head]];
    if (tail === head) {
      const angle = 2 * Math.PI * t;
      return { x: from.x - 14 * Math.sin(angle), y: from.y - (20 + Math.abs(bend) / 4) * (1 - Math.cos(angle)) };
    }
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const bow = (4 * t * (1 - t) * bend) / Math.hypot(dx, dy);
    return { x: from.x + t * dx + bow * dy, y: from.y + t * dy - bow * dx };
  }

  /** @param {Point} point @param {number} vertex @param {Point[]} at @param {number} margin */
  touches(point, vertex, at, margin) {
    const dx = Math.max(0, Math.abs(point.x - at[vertex].x) - (this.halfWidths[vertex] - RADIUS));
    return Math.hypot(dx, point.y - at[vertex].y) < RADIUS + margin;
  }

  /** Points of the curve from the rim of its tail to that of its head. @param {Arc} arc @param {Point[]} at @param {number} bend */
  curve(arc, at, bend) {
    /** @param {number} inside @param {number} vertex */
    const rim = (inside, vertex) => {
      let [near, far] = [inside, 0.5];
      for (let round = 0; round < 9; round++) {
        const middle = (near + far) / 2;
        if (this.touches(this.point(arc, at, bend, middle), vertex, at, 3)) near = middle;
        else far = middle;
      }
      return far;
    };
    const [first, last, count] = [rim(0, arc.tail), rim(1, arc.head), bend === 0 && arc.tail !== arc.head ? 2 : 18];
    return Array.from({ length: count }, (_, index) =>
      this.point(arc, at, bend, first + ((last - first) * index) / (count - 1)),
    );
  }

  /** Keeps the arcs off other vertices, and their labels off each other. @param {Point[]} at @returns {Route[]} */
  routes(at) {
    const { arcs } = this.film;
    if (arcs.length > MOST_ROUTED) return arcs.map(() => ({ bend: 20, along: 0.5 }));
    /** @template T @param {T[]} choices @param {(choice: T) => number} cost */
    const cheapest = (choices, cost) => {
      const costs = choices.map(cost);
      return choices[costs.indexOf(Math.min(...costs))];
    };
    /** @param {Point} point @param {Point[]} others @param {number} dx @param {number} dy */
    const near = (point, others, dx, dy) =>
      others.filter(({ x, y }) => Math.abs(x - point.x) < dx && Math.abs(y - point.y) < dy).length;
    /** @type {Point[][]} */
    const [middles, labels] = [
      [],
      at.map(({ x, y }, vertex) => ({ x: x + this.halfWidths[vertex], y: y - RADIUS - 5 })),
    ];
    return arcs.map((arc) => {
      const bend = cheapest(BENDS, (bend) => {
        const points = Array.from({ length: 19 }, (_, index) => this.point(arc, at, bend, (index + 1) / 20));
        const hit = at.filter(
          (_, v) => v !== arc.tail && v !== arc.head && points.some((point) => this.touches(point, v, at, 7)),
        );
        const isOutside = points[9].y < 14 || points[9].y > this.height - 12;
        const isCramped = arcs.length <= MOST_LABELLED && at.some((_, v) => this.touches(points[9], v, at, 24));
        return (
          hit.length +
          (isCramped || near(points[9], labels, 30, 16) ? 0.5 : 0) +
          near(points[9], middles, 24, 20) +
          (isOutside ? 9 : 0)
        );
      });
      const along = cheapest(arc.tail === arc.head ? [0.5] : ALONGS, (along) => {
        const point = this.point(arc, at, bend, along);
        return near(point, labels, 48, 20) + at.filter((_, vertex) => this.touches(point, vertex, at, 20)).length;
      });
      middles.push(this.point(arc, at, bend, 0.5));
      labels.push(this.point(arc, at, bend, along));
      return { bend, along };
    });
  }
}
