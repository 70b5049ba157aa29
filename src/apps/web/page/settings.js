// The menus of the console's settings, which come from the C's table.
import * as core from "./core.js";
import { make, part } from "./dom.js";

export function startSettings() {
    for (const { key, title, help, choices } of core.settings()) {
        const menu = make("select", "", ...choices.map(({ label, value }) => new Option(label, value)));
        menu.setAttribute("name", key);
        menu.title = help;
        part("settings").append(make("label", "", `${title} `, menu));
    }
}
