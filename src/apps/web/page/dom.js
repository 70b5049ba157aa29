// Finding and making elements. Text only ever enters the page as text nodes.

/** @template {HTMLElement} T @param {string} id @param {new () => T} kind @returns {T} */
export function find(id, kind) {
    const found = document.getElementById(id);
    if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
    return found;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/** @param {string} selector @returns {HTMLElement[]} */
export const parts = (selector) =>
    [...document.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
export function make(tag, className, ...children) {
    const made = document.createElement(tag);
    if (className) made.className = className;
    made.append(...children);
    return made;
}

/** @param {string} text @param {boolean} isBad */
export const message = (text, isBad) => make("p", isBad ? "message bad" : "message", text);

/** @param {number} value @param {number} digits */
export const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, "0");

/** Makes a button a switch. @param {HTMLElement} button @param {(on: boolean) => void} changed */
export function onToggle(button, changed) {
    button.addEventListener("click", () => {
        const on = button.getAttribute("aria-pressed") !== "true";
        button.setAttribute("aria-pressed", String(on));
        changed(on);
    });
}

/** Makes a button open a hidden file input.
 * @param {string} buttonId @param {string} inputId @param {(picked: File[]) => void} take */
export function onPick(buttonId, inputId, take) {
    const input = find(inputId, HTMLInputElement);
    part(buttonId).addEventListener("click", () => input.click());
    input.addEventListener("change", () => {
        const picked = [...(input.files ?? [])];
        input.value = ""; // so that the same file can be picked again
        if (picked.length) take(picked);
    });
}

/** @param {HTMLElement} form @param {() => void} submitted */
export function onSubmit(form, submitted) {
    form.addEventListener("submit", (event) => {
        event.preventDefault();
        submitted();
    });
}
