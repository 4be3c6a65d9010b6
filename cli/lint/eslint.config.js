import js from "@eslint/js";
import globals from "globals";

// Names from a map must stay text.
const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML", "bindPopup", "bindTooltip"];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, L: "readonly" } },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "max-len": ["error", 100],
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property }))],
    },
  },
];
