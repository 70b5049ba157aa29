// Watches, locals and globals. A watch is the debugger's `display`.
import { redraw, run } from "./commands.js";
import * as core from "./core.js";
import { action, find, make, onSubmit, part } from "./dom.js";
import { suggest } from "./prompt.js";

const watchInput = find("watch", HTMLInputElement);

/** The rows that have been opened, by their paths. @type {Set<string>} */
const opened = new Set();
/** Each row's value at this stop and at the one before. @type {Map<string, string>} */
let values = new Map();
let earlierValues = values;
let moment = "";

/** @param {Variable} variable @param {string} parent its path @returns {Promise<HTMLElement>} */
async function rowOf({ name, expression, value, type, children, id }, parent) {
    const path = `${parent}\n${id ?? name}`;
    const isOpen = children > 0 && opened.has(path);
    const toggle = () => {
        if (!opened.delete(path)) opened.add(path);
        redraw();
    };
    const title = children ? action("name", toggle, name) : make("span", "name", name);
    if (children) title.setAttribute("aria-expanded", String(isOpen));
    title.title = type;

    values.set(path, value);
    const hasChanged = (earlierValues.get(path) ?? value) !== value;
    const shown = action(hasChanged ? "value changed" : "value", () => suggest(`set ${expression} = `), value);
    shown.title = value;
    const line = make("div", "", title, shown);
    if (id) {
        const remover = action("dismiss", () => run(`undisplay ${id}`));
        remover.setAttribute("aria-label", `Stop watching ${name}`);
        line.append(remover);
    }
    const row = make("li", "", line);
    if (isOpen) {
        const { rows } = await core.children(expression);
        const list = make("ul", "", ...(await rowsOf(rows, path)));
        if (rows.length < children) list.append(make("li", "faint", `and ${children - rows.length} more`));
        row.append(list);
    }
    return row;
}

/** The C takes one request at a time. @param {Variable[]} variables @param {string} parent */
async function rowsOf(variables, parent) {
    const rows = [];
    for (const variable of variables) rows.push(await rowOf(variable, parent));
    return rows;
}

/** @param {View} view */
export async function showVariables({ tick, edits }) {
    if (moment !== `${tick} ${edits}`) [earlierValues, values] = [values, new Map()];
    moment = `${tick} ${edits}`;
    for (const [group, variables] of Object.entries(await core.variables()))
        part(group).replaceChildren(...(await rowsOf(variables, group)));
}

export function startVariables() {
    onSubmit(part("watch-form"), () => {
        if (watchInput.value.trim()) run(`display ${watchInput.value}`);
        watchInput.value = "";
    });
}
