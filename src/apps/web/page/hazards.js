// The hazards so far. A click goes back to the first time that one happened.
import { edition, perform, runTask } from "./commands.js";
import * as core from "./core.js";
import { action, make, part, placeText } from "./dom.js";

/** The history that the list was made in. Going back within it must not shorten the list. */
let listed = "";
let count = 0;

/** A hazard's tick lies within its instruction, and `goto` stops at the end of that.
 * @param {Hazard} hazard */
async function goTo({ tick, place }) {
    const isThere = () => core.view().cpu.pc === place.address;
    if ((await perform(`goto tick ${tick}`)) && !isThere()) await perform("reverse-stepi");
}

/** @param {Hazard} hazard */
function rowOf(hazard) {
    const { name, message, remedy, count, place } = hazard;
    return action(
        "hazard",
        () => runTask(() => goTo(hazard)),
        make("b", "", name),
        make("code", "", ` ${placeText(place)}${count > 1 ? `, ${count} times` : ""}`),
        make("span", "", message),
        make("span", "faint", remedy ?? ""),
    );
}

/** @param {View} view */
export function followHazards({ hazards, lastTick, edits }) {
    const history = `${edition} ${edits} ${lastTick}`;
    if (history === listed && hazards.length <= count) return;
    [listed, count] = [history, hazards.length];
    part("hazard-count").textContent = count ? String(count) : "";
    part("hazard-list").replaceChildren(...hazards.map(rowOf));
}
