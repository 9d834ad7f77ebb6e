import { method } from "./captions.js";
import { showCourse } from "./charts.js";
import { find } from "./dom.js";
import { startPlayer } from "./player.js";

/** @type {Data} */
const given = JSON.parse(find("#data", HTMLScriptElement).text);

if (given.animation) {
  find("#animation", HTMLElement).hidden = false;
  find("#method", HTMLElement).textContent = method(given.stages);
  startPlayer(given.animation);
}
showCourse(given);
