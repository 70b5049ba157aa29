// "Measure your Lynx": gathers a probe's screen, pasted text and logs, and has them judged together.
import { files, judge } from "./core.js";
import { find, make, message, onPick, onSubmit, part } from "./dom.js";
import { enter, readAll } from "./files.js";
import { clearVerdict, showVerdict, startSharing } from "./verdict.js";

const SCREEN = "the screen";
const PASTED = "the pasted text";
/** The screen's reader takes O for 0, and I or L for 1. */
const NO_DIGIT = /[^\s0-9a-foil]/i;
const KEPT_AS = "mathland-measure";

const rows = [...part("screen-form").querySelectorAll("input")];
const pasted = find("log", HTMLTextAreaElement);
const model = find("console-model", HTMLSelectElement);
const isTicked = (/** @type {string} */ id) => find(id, HTMLInputElement).checked;

/** The files given so far. @type {import("./files.js").Contents} */
const logs = new Map();
let isJudged = false;

/** The screen's title is its first line. @param {string | null} file @param {number} line */
const rowAt = (file, line) => (file === SCREEN ? rows[line - 2] : undefined);

/** @param {string | null} file @param {number} line */
function placeOf(file, line) {
    const row = rowAt(file, line);
    if (row) return `Row ${row.name}: `;
    if (file === PASTED && line) return `Line ${line}: `;
    return file ? `${file}${line ? `:${line}` : ""}: ` : "";
}

function gather() {
    const all = new Map(logs);
    if (rows.some((row) => row.value.trim())) {
        const lines = rows.map((row) => `${row.name.padEnd(7)}${row.value.toUpperCase()}\n`);
        all.set(SCREEN, `MATHLAND SCREEN 1\n${lines.join("")}`);
    }
    if (pasted.value.trim()) all.set(PASTED, `${pasted.value}\n`);
    return all;
}

/** @param {Remark | undefined} fault */
function markScreen(fault) {
    const blamed = fault && rowAt(fault.file, fault.line);
    for (const row of rows) row.setAttribute("aria-invalid", String(row === blamed || NO_DIGIT.test(row.value)));
    part("screen-error").hidden = !fault;
    part("screen-error").textContent = fault?.message ?? "";
    return fault && (blamed ?? rows[0]);
}

/** Returns the row that is at fault, if one is. */
function judgeAll() {
    const all = gather();
    isJudged = all.size > 0;
    if (!isJudged) {
        clearVerdict("Type in the screen, paste a table or open a log first.");
        return undefined;
    }
    const [decimal, skipDamaged, straight] = ["decimal", "skip-damaged", "straight"].map(isTicked);
    const cartFolder = files.cwd();
    enter("/logs", all);
    const verdict = judge({ logs: [...all.keys()], decimal, skipDamaged, console: model.value });
    files.chdir(cartFolder);
    showVerdict(verdict, { straight, skipDamaged, placeOf });
    if (all.size > 1) part("remarks").prepend(make("p", "faint", `From ${[...all.keys()].join(", ")}.`));
    return markScreen(verdict.remarks.find(({ file, isNote }) => file === SCREEN && !isNote));
}

function goToVerdict() {
    part("verdict").focus({ preventScroll: true });
    part("verdict").scrollIntoView();
}

function judgeAndGo() {
    const faulty = judgeAll();
    if (faulty) faulty.focus();
    else goToVerdict();
}

function listLogs() {
    part("given-logs").replaceChildren(
        ...[...logs.keys()].map((name) => {
            const remove = make("button", "", "Remove");
            remove.setAttribute("aria-label", `Remove ${name}`);
            remove.addEventListener("click", () => {
                logs.delete(name);
                listLogs();
                judgeAll();
            });
            return make("li", "", make("span", "", name), remove);
        }),
    );
}

/** Terminal programs give each capture the same name, so another file of one name is added too.
 * @param {string} name @param {Uint8Array | string} contents */
function addLog(name, contents) {
    const isSame = (/** @type {Uint8Array | string} */ other) =>
        other.length === contents.length && [...other].every((byte, i) => byte === contents[i]);
    if ([...logs.values()].some(isSame)) return;
    let free = name;
    for (let copy = 2; logs.has(free) || [SCREEN, PASTED].includes(free); copy++) free = `${name} (${copy})`;
    logs.set(free, contents);
}

/** @param {File[]} given */
export async function openLogs(given) {
    try {
        for (const [name, contents] of await readAll(given)) addLog(name, contents);
        listLogs();
        judgeAndGo();
    } catch (error) {
        part("remarks").prepend(message(/** @type {Error} */ (error).message, true));
        goToVerdict();
    }
}

/** Groups a full row as the screen does. Only a digit beyond its end moves on to the next row, so
 * that the Tab key may do it instead. @param {number} index */
function tidy(index) {
    const [row, next] = rows.slice(index);
    const digits = row.value.replace(/\s/g, "");
    const length = Number(row.dataset.digits);
    if (digits.length < length || row.selectionEnd !== row.value.length) return;
    const spills = digits.length > length && next?.value === "";
    row.value = (spills ? digits.slice(0, length) : digits).replace(/^(.{4})(.)/, "$1 $2");
    if (!spills) return;
    next.value = digits.slice(length);
    next.focus();
    tidy(index + 1);
}

/** What was typed outlives a reload, where the browser allows it. */
function keepFields() {
    const fields = [...rows, pasted, model];
    const ticks = ["decimal", "skip-damaged", "straight"].map((id) => find(id, HTMLInputElement));
    try {
        const [values, ticked] = JSON.parse(sessionStorage.getItem(KEPT_AS) ?? "[[], []]");
        fields.forEach((field, i) => (field.value = values[i] ?? field.value));
        ticks.forEach((tick, i) => (tick.checked = Boolean(ticked[i])));
    } catch {
        return;
    }
    part("measure").addEventListener("input", () => {
        const kept = [fields.map(({ value }) => value), ticks.map(({ checked }) => checked)];
        try {
            sessionStorage.setItem(KEPT_AS, JSON.stringify(kept));
        } catch {
            sessionStorage.removeItem(KEPT_AS); // too long; older text must not come back
        }
    });
}

function forgetVerdict() {
    if (isJudged) clearVerdict("The readings have changed. Ask for the verdict again.");
    isJudged = false;
    markScreen(undefined);
}

export function startMeasuring() {
    rows.forEach((row, index) => {
        const placeholder = row.dataset.digits === "4" ? "····" : "···· ····";
        Object.assign(row, { placeholder, spellcheck: false, autocapitalize: "characters" });
        row.setAttribute("autocorrect", "off");
        row.addEventListener("input", () => tidy(index));
    });
    for (const field of [...rows, pasted]) field.addEventListener("input", forgetVerdict);
    keepFields();
    onSubmit(part("screen-form"), judgeAndGo);
    onSubmit(part("log-form"), judgeAndGo);
    onPick("pick-logs", "log-files", openLogs);
    for (const id of ["straight", "console-model", "decimal", "skip-damaged"])
        part(id).addEventListener("change", () => isJudged && judgeAll());
    startSharing();
}
