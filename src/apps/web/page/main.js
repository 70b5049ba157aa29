// Starts the page, and shows the part of it that the address names.
import { openBundled, openFiles, startCarts } from "./carts.js";
import { startControls } from "./controls.js";
import { startCore } from "./core.js";
import { startDebugger } from "./debugger.js";
import { part, parts } from "./dom.js";
import { openLogs, startMeasuring } from "./measure.js";
import { startOperation } from "./operation.js";
import { letter } from "./picture.js";
import { host, startRunner } from "./runner.js";
import { startSaves } from "./saves.js";
import { startSettings } from "./settings.js";
import { startSpeaker } from "./speaker.js";

const NO_MEASUREMENT = "These readings are the emulator's. Only those of a real Lynx are a measurement.";

function showView() {
    const views = parts(".view");
    const shown = views.find((view) => `#${view.id}` === location.hash) ?? views[0];
    for (const view of views) view.hidden = view !== shown;
    for (const link of parts("nav a"))
        link.setAttribute("aria-current", link.getAttribute("href") === `#${shown.id}` ? "page" : "false");
    scrollTo(0, 0);
}

/** @param {DragEvent} event */
function followDrag(event) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", event.type === "dragover");
    const dropped = [...event.dataTransfer.files];
    if (event.type !== "drop" || dropped.length === 0) return;
    if (part("measure").hidden) {
        location.hash = "play";
        openFiles(dropped);
    } else {
        openLogs(dropped);
    }
}

/** @param {unknown} cause */
function showFailure(cause) {
    part("failure").hidden = false;
    part("failure").textContent = `Mathland has stopped (${cause}). Reload the page to start again.`;
}

async function start() {
    addEventListener("error", (event) => showFailure(event.message));
    addEventListener("hashchange", showView);
    showView();
    await startCore(host);
    parts(".lettered").forEach(letter);
    startRunner();
    startSpeaker();
    startControls();
    startSaves();
    startDebugger();
    startSettings();
    startCarts();
    startOperation();
    startMeasuring();
    addEventListener("dragover", followDrag);
    addEventListener("dragleave", followDrag);
    addEventListener("drop", followDrag);
    for (const button of parts("[data-bundled]"))
        button.addEventListener("click", () => {
            location.hash = "play";
            openBundled(button.dataset.bundled ?? "", NO_MEASUREMENT);
        });
}

start().catch(showFailure);
