// The menus of the console's settings, which come from the C's table. Those that supply what a
// cart's header lacks belong to that cart, and are stored.
import * as core from "./core.js";
import { find, make } from "./dom.js";
import { store, stored } from "./storage.js";

/** @typedef {Record<string, string>} Settings */

const form = find("settings", HTMLFormElement);
/** For a browser that stores nothing. @type {Map<string, string>} */
const remembered = new Map();

const menus = () => [...form.querySelectorAll("select")];
/** These begin with "As the cart says". */
const cartMenus = () => menus().filter(({ options }) => options[0].value === "");
/** @param {HTMLSelectElement[]} some @returns {Settings} */
const valuesOf = (some) => Object.fromEntries(some.map(({ name, value }) => [name, value]));

export const shownSettings = () => valuesOf(menus());

/** @param {string} crc @returns {Settings} */
export function settingsFor(crc) {
    const own = new URLSearchParams(remembered.get(crc) ?? stored(`/settings/${crc}`) ?? "");
    return { ...shownSettings(), ...Object.fromEntries(cartMenus().map(({ name }) => [name, own.get(name) ?? ""])) };
}

/** Shows the settings with which this cart has opened, and keeps them for it.
 * @param {string} crc @param {Settings} settings */
export function keepSettings(crc, settings) {
    for (const menu of menus()) menu.value = settings[menu.name];
    const own = Object.entries(valuesOf(cartMenus())).filter(([, value]) => value);
    const text = String(new URLSearchParams(own));
    if (store(`/settings/${crc}`, text || null)) remembered.delete(crc);
    else remembered.set(crc, text);
}

export function startSettings() {
    for (const { key, title, help, choices } of core.settings()) {
        const menu = make("select", "", ...choices.map(({ label, value }) => new Option(label, value)));
        menu.setAttribute("name", key);
        menu.title = help;
        form.append(make("label", "", `${title} `, menu));
    }
}
