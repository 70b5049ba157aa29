// "Try one operation".
import { operate } from "./core.js";
import { find, hex, make, onSubmit, part, parts } from "./dom.js";

const TICKS_PER_MICROSECOND = 16;
/** The flags that a program sets. Suzy raises the others. */
const MODES = ["sign", "accum"];

const form = find("operation-form", HTMLFormElement);
const slider = find("tick", HTMLInputElement);
const [kind, earlyRead] = form.querySelectorAll("select");
const operands = [...form.querySelectorAll("input")];

/** @type {Operation} */
let operation;

/** @param {string} title @param {number} value @param {string} className */
function bitRow(title, value, className) {
    const bits = [...value.toString(2).padStart(32, "0")].map((bit) => make("i", bit === "1" ? "set" : ""));
    return [make("span", "", title), make("span", className, ...bits), make("b", "", hex(value, 8))];
}

/** @param {MathRegister} register */
const showRegister = ({ name, soFar, read, number, assumes }) =>
    make(
        "div",
        "register",
        make("h3", "", name),
        ...bitRow("the work so far", soFar, "bits"),
        ...bitRow("the CPU reads", read, "bits read"),
        make("span", "faint assumes", `which is ${number}${assumes && `, assuming ${assumes}`}`),
    );

function showTick() {
    const { step, steps, registers, flags, flagsAssume } = operation.ticks[slider.valueAsNumber];
    const { cutShort } = operation;
    const whose = !cutShort ? "" : slider.valueAsNumber < cutShort.ticks ? " of the multiply" : " of the divide";
    part("tick-label").textContent = `Tick ${slider.value} of ${slider.max}, step ${step} of ${steps}${whose}`;
    part("operation-registers").replaceChildren(...registers.map(showRegister));
    part("operation-flags").replaceChildren(
        ...Object.entries(flags).map(([name, on]) =>
            make("span", !on ? "off" : MODES.includes(name) ? "on" : "on raised", name.toUpperCase()),
        ),
    );
    part("flags-assume").textContent = flagsAssume && `assuming ${flagsAssume}`;
}

/** @param {string} formula */
const withSigns = (formula) => formula.replace(" x ", " × ").replace(" / ", " ÷ ");

function showOperation() {
    const ticks = operation.ticks.length - 1;
    const length = `${ticks} ticks, ${(ticks / TICKS_PER_MICROSECOND).toFixed(2)} µs`;
    part("operation-length").textContent = length + (operation.lengthAssumes && ", assumed");
    part("formula").textContent = withSigns(operation.formula);
    const { cutShort } = operation;
    part("cut-short").textContent = cutShort
        ? `It starts as ${withSigns(cutShort.formula)}. At tick ${cutShort.ticks} the CPU writes E, which cuts that short and starts:`
        : "";
    part("quirks").replaceChildren(
        ...operation.quirks.map(({ name, meaning, grade, source }) => {
            const evidence = make("span", "faint", `Evidence: ${grade} (${source})`);
            return make("p", "message", make("code", "", name), `: ${meaning}`, make("br", ""), evidence);
        }),
    );
    const fraction = slider.valueAsNumber / Number(slider.max);
    slider.max = String(ticks);
    slider.valueAsNumber = Math.round(fraction * ticks);
    showTick();
}

function calculate() {
    const names = kind.selectedOptions[0].dataset.operands?.split(" ") ?? [];
    operands.forEach((input, index) => {
        const label = /** @type {HTMLElement} */ (input.parentElement);
        label.hidden = index >= names.length;
        label.children[0].textContent = names[index] ?? "";
    });
    const answer = operate({
        operation: kind.value,
        operands: names.map((_, index) => operands[index].value.trim()),
        assumptions: [`early-read=${earlyRead.value}`],
        decimal: true,
    });
    part("operation-answer").hidden = "error" in answer;
    part("operation-error").hidden = !("error" in answer);
    if ("error" in answer) {
        part("operation-error").textContent = answer.error;
    } else {
        operation = answer;
        showOperation();
    }
}

export function startOperation() {
    form.addEventListener("input", calculate);
    onSubmit(form, calculate);
    slider.addEventListener("input", showTick);
    for (const button of parts("[data-example]"))
        button.addEventListener("click", () => {
            const [name, ...values] = button.dataset.example?.split(" ") ?? [];
            kind.value = name;
            values.forEach((value, index) => (operands[index].value = value));
            slider.value = slider.max;
            calculate();
            part("formula").scrollIntoView({ block: "nearest" });
        });
    calculate();
}
