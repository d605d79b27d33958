import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["build/"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["**/*.js", "host-tests/**"],
    languageOptions: { globals: globals.node },
  },
  {
    files: ["**/*.ts"],
    ignores: ["host-tests/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    rules: {
      eqeqeq: "error",
      // Control characters are what this project parses.
      "no-control-regex": "off",
    },
  },
);
