// Puts the C's pixels on the page.
import { lettering } from "./core.js";

/** @param {Pixels} source */
function toImage({ width, height, pixels }) {
    const image = new ImageData(width, height);
    const bytes = new DataView(image.data.buffer);
    for (let i = 0; i < pixels.length; i++) bytes.setInt32(4 * i, (pixels[i] << 8) | 0xff);
    return image;
}

/** @param {HTMLCanvasElement} canvas @param {number} width @param {number} height */
function sized(canvas, width, height) {
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/** Enlarges by a whole number, and lets the browser smooth only the rest of the way, so that
 * pixels are sharp and even at any size.
 * @param {HTMLCanvasElement} canvas @returns {(source: Pixels) => void} */
export function painterFor(canvas) {
    const small = document.createElement("canvas");
    return (source) => {
        const { width, height } = source;
        const fit = Math.min(canvas.clientWidth / width, canvas.clientHeight / height);
        const scale = Math.min(Math.max(Math.ceil(fit * devicePixelRatio - 0.01), 1), 5);
        sized(small, width, height).putImageData(toImage(source), 0, 0);
        const context = sized(canvas, width * scale, height * scale);
        context.imageSmoothingEnabled = false;
        context.drawImage(small, 0, 0, canvas.width, canvas.height);
    };
}

/** Shows an element's text in the math panel's typeface. @param {HTMLElement} element */
export function letter(element) {
    const source = lettering(element.textContent ?? "");
    const canvas = document.createElement("canvas");
    const image = toImage(source);
    source.pixels.forEach((colour, i) => (image.data[4 * i + 3] = colour & 0xff)); // black is clear
    sized(canvas, source.width, source.height).putImageData(image, 0, 0);
    element.style.setProperty("--mask", `url(${canvas.toDataURL()})`);
    element.style.setProperty("--columns", String(source.width));
    element.classList.add("drawn");
}

/** The pixel of a picture that is under a click on its canvas, if any is.
 * @param {MouseEvent} event @param {Pixels} picture */
export function pixelUnder({ currentTarget, clientX, clientY }, { width, height }) {
    const box = /** @type {Element} */ (currentTarget).getBoundingClientRect();
    const scale = Math.min(box.width / width, box.height / height);
    const x = Math.floor((clientX - box.left - box.width / 2) / scale + width / 2);
    const y = Math.floor((clientY - box.top - box.height / 2) / scale + height / 2);
    return x >= 0 && x < width && y >= 0 && y < height ? { x, y } : undefined;
}
