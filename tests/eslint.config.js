const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
    js.configs.recommended,
    { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
    {
        files: ["src/web/**/*.js"],
        languageOptions: { sourceType: "module", globals: globals.browser },
    },
    {
        files: ["src/dap/**/*.js", "tests/**/*.js"],
        languageOptions: { sourceType: "commonjs", globals: globals.node },
    },
    // Parts of a browser test run in the page.
    { files: ["tests/web/**/*.js"], languageOptions: { globals: globals.browser } },
];
