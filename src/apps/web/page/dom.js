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

/** Makes a button. @param {string} className @param {() => void} act @param {(Node | string)[]} children */
export function action(className, act, ...children) {
    const button = make("button", className, ...children);
    button.addEventListener("click", act);
    return button;
}

/** @param {string} text @param {boolean} isBad */
export const message = (text, isBad) => make("p", isBad ? "message bad" : "message", text);

/** @param {number} value @param {number} digits */
export const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, "0");

export const TICKS_PER_MS = 16000;

/** @param {string} path */
export const baseName = (path) => path.replace(/.*[/\\]/s, "");

/** "main.c:12", or else the address. @param {Omit<Place, "address">} place */
export const placeText = ({ file, line, text }) => (file ? `${baseName(file)}:${line}` : text);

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
