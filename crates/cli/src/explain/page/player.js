// The controls of the animation.

import { caption } from "./captions.js";
import { find, html } from "./dom.js";
import { MOST_LABELLED } from "./layout.js";
import { Scene } from "./scene.js";

const STEP_MS = 1100;

/** What the first `count` frames add up to. @param {Film} film @param {number} count */
function stateAfter(film, count) {
  /** @type {State} */
  const state = { flows: [], heights: [], excess: [] };
  for (const frame of film.frames.slice(0, count)) {
    for (const [arc, flow] of frame.flows) state.flows[arc] = flow;
    for (const [vertex, height] of frame.heights) state.heights[vertex] = height;
    for (const [vertex, excess] of frame.excess) state.excess[vertex] = excess;
  }
  return state;
}

/** Fills the table of arcs, and returns the cells for their flows. @param {Film} film */
function flowCells({ arcs, names }) {
  return arcs.map(({ tail, head, capacity }) => {
    const [from, to] = [tail, head].map((vertex) => html("td", {}, html("bdi", {}, names[vertex])));
    const flow = html("td", { class: "flow" });
    find("#flows tbody", HTMLElement).append(html("tr", {}, from, to, flow, html("td", {}, capacity)));
    return flow;
  });
}

/** @param {Film} film */
export function startPlayer(film) {
  const [back, play, next] = ["#back", "#play", "#next"].map((id) => find(id, HTMLButtonElement));
  const [slider, labels] = ["#slider", "#labels"].map((id) => find(id, HTMLInputElement));
  const [stage, cells, last] = [find("#stage", HTMLElement), flowCells(film), film.frames.length - 1];
  let [step, timer, scene, width] = [0, 0, new Scene(film, stage), stage.clientWidth];

  /** @param {number} wanted */
  function show(wanted) {
    step = Math.max(0, Math.min(last, wanted));
    const [frame, state] = [film.frames[step], stateAfter(film, step + 1)];
    scene.show(state, frame, labels.checked);
    for (const [arc, cell] of cells.entries()) cell.textContent = state.flows[arc];
    find("#caption", HTMLElement).replaceChildren(...caption(film, frame, stateAfter(film, step)));
    find("#position", HTMLElement).textContent = `${step} of ${last}`;
    slider.value = String(step);
    // A disabled button would lose the focus, and the keys with it.
    [back.ariaDisabled, next.ariaDisabled] = [String(step === 0), String(step === last)];
    if (step === last) pause();
  }

  function pause() {
    clearInterval(timer);
    [timer, play.textContent] = [0, "Play"];
  }

  function toggle() {
    if (timer) return pause();
    [timer, play.textContent] = [setInterval(() => show(step + 1), STEP_MS), "Pause"];
    show(step === last ? 0 : step + 1);
  }

  /** @param {number} wanted */
  function jump(wanted) {
    pause();
    show(wanted);
  }

  back.addEventListener("click", () => jump(step - 1));
  next.addEventListener("click", () => jump(step + 1));
  play.addEventListener("click", toggle);
  slider.addEventListener("input", () => jump(slider.valueAsNumber));
  labels.addEventListener("change", () => show(step));
  document.addEventListener("keydown", (event) => {
    const target = { ArrowLeft: step - 1, ArrowRight: step + 1, Home: 0, End: last }[event.key];
    const hasOwnSpace = event.target instanceof Element && event.target.matches("button, summary, #labels");
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (target !== undefined) jump(target);
    else if (event.key === " " && !hasOwnSpace) toggle();
    else return;
    event.preventDefault();
  });
  window.addEventListener("resize", () => {
    if (stage.clientWidth === width) return;
    [scene, width] = [new Scene(film, stage), stage.clientWidth];
    show(step);
  });

  slider.max = String(last);
  labels.checked = film.arcs.length <= MOST_LABELLED;
  show(0);
}
