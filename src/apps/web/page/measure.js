// "Measure your Lynx": takes a probe's screen or logs, and puts the verdict in an owner's words.
import { files, judge } from "./core.js";
import { find, make, message, onPick, onSubmit, part } from "./dom.js";
import { download, enter, readAll } from "./files.js";

const SCREEN = "screen";
/** Drawing a sprite changes the registers, and most menus draw. */
const SPOILT_BY_MENUS = "power-on";

const rows = [...part("screen-form").querySelectorAll("input")].filter((input) => input.dataset.digits);
const isTicked = (/** @type {string} */ id) => find(id, HTMLInputElement).checked;

/** What was judged last, so that a changed option can judge it again.
 * @type {(() => void) | undefined} */
let judgeAgain;

/** @param {Finding} finding @returns {{mark: string, words: string}} */
function weigh({ chip, name, assumed, fitting, tested }) {
    const values = fitting.join(" or ");
    if (!tested) return { mark: "open", words: "not tested" };
    if (chip === "suzy" && name === SPOILT_BY_MENUS && !isTicked("straight"))
        return { mark: "open", words: `reads as ${values}, but counts only if no menu ran first (step 2)` };
    if (!fitting.includes(assumed))
        return { mark: "differs", words: `${values}, where Mathland assumes ${assumed}` };
    return fitting.length === 1
        ? { mark: "agrees", words: `${values}, as Mathland assumes` }
        : { mark: "open", words: `could be ${values}` };
}

/** @param {Verdict} verdict @param {string[]} marks @param {string} subject */
function headline({ result }, marks, subject) {
    const count = (/** @type {string} */ wanted) => marks.filter((mark) => mark === wanted).length;
    const [agrees, differs, open] = ["agrees", "differs", "open"].map(count);
    const rest = open ? `, and leaves ${open} open` : "";
    if (result === "unusable") return "There is no verdict yet.";
    if (result === "unexplained")
        return `${subject} shows something that Mathland cannot explain. If a second run agrees, that is a discovery.`;
    if (differs)
        return `${subject} corrects ${differs} of Mathland's assumptions${agrees ? `, confirms ${agrees}` : ""}${rest}.`;
    if (agrees) return `${subject} confirms ${agrees} of Mathland's assumptions${rest}.`;
    return "Every reading matches Mathland's, but none settles an assumption.";
}

/** @param {Verdict} verdict @param {string} evidence what was typed, for the report */
function show(verdict, evidence) {
    const weighed = verdict.assumptions.map((finding) => ({ ...finding, ...weigh(finding) }));
    const marks = weighed.map(({ mark }) => mark);
    part("headline").textContent = headline(verdict, marks, evidence ? "Your console" : "The log");
    part("headline").classList.remove("faint");
    part("remarks").replaceChildren(
        ...verdict.remarks.map(({ file, line, message: text, isNote }) => {
            const place = file && !evidence ? `${file}${line ? `:${line}` : ""}: ` : "";
            return message(place + text, !isNote);
        }),
    );
    part("findings").replaceChildren(
        ...weighed.map(({ name, question, mark, words }) => {
            const answer = make("span", "", make("code", "", name), `: ${words}`);
            return make("li", "", make("span", `mark ${mark}`, mark), make("b", "", question), answer);
        }),
    );
    const spoilt = weighed.some(({ name, tested }) => name === SPOILT_BY_MENUS && tested);
    const start = isTicked("straight")
        ? "The probe was the first program after switching on.\n"
        : `A menu may have run first, so ${SPOILT_BY_MENUS} does not count.\n`;
    part("report").textContent = evidence + verdict.report + (spoilt ? start : "");
    part("report-details").hidden = !verdict.report;
    find("report-details", HTMLDetailsElement).open = verdict.result !== "explained" && !evidence;
    part("sharing").hidden = verdict.result === "unusable";
    part("copy-report").textContent = "Copy the report";
}

/** @param {import("./files.js").Contents} logs @param {object} options */
function judgeFiles(logs, options = {}) {
    const cartFolder = files.cwd();
    enter("/logs", logs);
    const verdict = judge({ logs: [...logs.keys()], ...options });
    files.chdir(cartFolder);
    return verdict;
}

function goToVerdict() {
    part("verdict").focus({ preventScroll: true });
    part("verdict").scrollIntoView();
}

/** Returns the row that is at fault, if one is. */
function judgeScreen() {
    judgeAgain = judgeScreen;
    const lines = [
        "MATHLAND SCREEN 1",
        ...rows.map((row) => row.name.padEnd(7) + row.value.toUpperCase()),
        `source The probe's screen, typed in from ${find("console-model", HTMLSelectElement).value}`,
    ];
    const text = `${lines.join("\n")}\n`;
    const verdict = judgeFiles(new Map([[SCREEN, text]]));
    show(verdict, `${text}\n`);
    const fault = verdict.remarks.find(({ isNote }) => !isNote);
    const blamed = rows.find((row) => fault?.message.includes(row.name));
    for (const row of rows) row.setAttribute("aria-invalid", String(row === blamed));
    part("screen-error").hidden = !fault;
    part("screen-error").textContent = fault?.message ?? "";
    return fault && (blamed ?? rows[0]);
}

/** @param {import("./files.js").Contents} logs */
function judgeLogs(logs) {
    judgeAgain = () =>
        show(judgeFiles(logs, { decimal: isTicked("decimal"), skipDamaged: isTicked("skip-damaged") }), "");
    judgeAgain();
    goToVerdict();
}

/** @param {File[]} given */
export async function openLogs(given) {
    find("log-details", HTMLDetailsElement).open = true;
    try {
        judgeLogs(await readAll(given));
    } catch (error) {
        const remark = { file: null, line: 0, message: /** @type {Error} */ (error).message, isNote: false };
        show({ result: "unusable", assumptions: [], remarks: [remark], report: "" }, "");
        goToVerdict();
    }
}

/** Groups a row's digits as the screen does, and moves on when it is full.
 * @param {HTMLInputElement} row @param {number} index */
function tidy(row, index) {
    const digits = row.value.replace(/\s/g, "");
    if (digits.length !== Number(row.dataset.digits) || row.selectionEnd !== row.value.length) return;
    row.value = digits.replace(/^(.{4})(.)/, "$1 $2");
    if (rows[index + 1]?.value === "") rows[index + 1].focus();
}

async function copyReport() {
    try {
        await navigator.clipboard.writeText(part("report").textContent ?? "");
        part("copy-report").textContent = "Copied";
    } catch {
        find("report-details", HTMLDetailsElement).open = true;
        getSelection()?.selectAllChildren(part("report"));
        part("copy-report").textContent = "Copy the selected text";
    }
}

export function startMeasuring() {
    rows.forEach((row, index) => {
        const placeholder = row.dataset.digits === "4" ? "····" : "···· ····";
        Object.assign(row, { placeholder, spellcheck: false, autocapitalize: "characters" });
        row.setAttribute("autocorrect", "off");
        row.addEventListener("input", () => tidy(row, index));
    });
    onSubmit(part("screen-form"), () => {
        const faulty = judgeScreen();
        if (faulty) faulty.focus();
        else goToVerdict();
    });
    onSubmit(part("log-form"), () => judgeLogs(new Map([["log", find("log", HTMLTextAreaElement).value]])));
    onPick("pick-logs", "log-files", openLogs);
    for (const id of ["straight", "console-model", "decimal", "skip-damaged"])
        part(id).addEventListener("change", () => judgeAgain?.());
    part("copy-report").addEventListener("click", copyReport);
    part("download-report").addEventListener("click", () =>
        download("my-lynx.txt", part("report").textContent ?? ""),
    );
}
