// Puts the verdict on a console's readings in an owner's words, and makes the report to post.
import { find, make, message, part } from "./dom.js";
import { download } from "./files.js";

/** Drawing a sprite changes the registers, and most menus draw. */
const SPOILT_BY_MENUS = "power-on";

/** @typedef {object} Occasion
 * @property {boolean} straight whether the probe was the first program after switching on
 * @property {boolean} skipDamaged
 * @property {(file: string | null, line: number) => string} placeOf */

/** @param {Finding} finding @param {boolean} straight @returns {{mark: string, words: string}} */
function weigh({ chip, name, assumed, fitting, tested }, straight) {
    const values = fitting.join(" or ");
    if (!tested) return { mark: "open", words: "not tested" };
    if (!fitting.length) return { mark: "new", words: "fits no value that we know" };
    if (chip === "suzy" && name === SPOILT_BY_MENUS && !straight)
        return { mark: "open", words: `reads as ${values}, but counts only if no menu ran first (see below)` };
    if (!fitting.includes(assumed))
        return { mark: "differs", words: `${values}, where Mathland assumes ${assumed}` };
    return fitting.length === 1
        ? { mark: "agrees", words: `${values}, as Mathland assumes` }
        : { mark: "open", words: `could be ${values}` };
}

/** @param {Verdict} verdict @param {string[]} marks */
function headline({ result, unexplained }, marks) {
    const count = (/** @type {string} */ wanted) => marks.filter((mark) => mark === wanted).length;
    const [agrees, differs, open] = ["agrees", "differs", "open"].map(count);
    const rest = open ? `, and leaves ${open} open` : "";
    if (result === "unusable") return "There is no verdict yet.";
    if (result === "unexplained")
        return `Mathland cannot explain ${unexplained} of the readings. If a second run on a console agrees, that is a discovery.`;
    if (differs)
        return `Your console corrects ${differs} of Mathland's assumptions${agrees ? `, confirms ${agrees}` : ""}${rest}.`;
    if (agrees) return `Your console confirms ${agrees} of Mathland's assumptions${rest}.`;
    return "Every reading matches Mathland's, but none settles an assumption.";
}

/** @param {Verdict} verdict @param {Occasion} occasion */
function listReadings({ mismatches, unexplained }, { placeOf }) {
    const items = mismatches.map(({ file, line, name, register, observed, emulated }) =>
        make("li", "", make("span", "faint", placeOf(file, line) + name), make("br", ""), `${register} read `,
            make("code", "", observed), ", where Mathland gives ", make("code", "", emulated)),
    );
    const more = unexplained - items.length;
    return more ? [...items, make("li", "", `and ${more} more`)] : items;
}

/** All but the readings is a comment, so that `mathland compare` reads the whole.
 * @param {Verdict} verdict @param {Occasion} occasion */
function reportOf({ assumptions, report, readings }, { straight, skipDamaged }) {
    const lines = [
        `A report from Mathland's page. To repeat it: mathland compare --fit ${skipDamaged ? "--skip-damaged " : ""}FILE`,
        ...report.trimEnd().split("\n"),
    ];
    if (assumptions.some(({ name, tested }) => name === SPOILT_BY_MENUS && tested))
        lines.push(
            straight
                ? "The probe was the first program after switching on."
                : `A menu may have run first, so ${SPOILT_BY_MENUS} does not count.`,
        );
    return lines.map((line) => `# ${line}\n`).join("") + readings;
}

/** @param {string} text stands in the verdict's place */
export function clearVerdict(text) {
    part("headline").textContent = text;
    part("headline").classList.add("faint");
    for (const id of ["readings", "remarks", "findings", "report"]) part(id).replaceChildren();
    part("sharing").hidden = true;
    part("copy-report").textContent = "Copy the report";
}

/** @param {Verdict} verdict @param {Occasion} occasion */
export function showVerdict(verdict, occasion) {
    const weighed = verdict.assumptions.map((finding) => ({ ...finding, ...weigh(finding, occasion.straight) }));
    clearVerdict(headline(verdict, weighed.map(({ mark }) => mark)));
    part("headline").classList.remove("faint");
    part("remarks").append(
        ...verdict.remarks.map(({ file, line, message: text, isNote }) =>
            message(occasion.placeOf(file, line) + text, !isNote),
        ),
    );
    if (verdict.result === "unusable") return;
    part("readings").append(...listReadings(verdict, occasion));
    if (weighed.some(({ tested }) => tested))
        for (const { name, question, mark, words } of weighed) {
            const answer = make("span", "", make("code", "", name), `: ${words}`);
            part("findings").append(make("li", "", make("span", `mark ${mark}`, mark), make("b", "", question), answer));
        }
    part("report").textContent = reportOf(verdict, occasion);
    part("sharing").hidden = false;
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

export function startSharing() {
    part("copy-report").addEventListener("click", copyReport);
    part("download-report").addEventListener("click", () =>
        download("my-lynx.txt", part("report").textContent ?? ""),
    );
}
