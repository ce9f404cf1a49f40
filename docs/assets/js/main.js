// Renders the mathematics, and wakes whichever interactive parts this page has.

import { setUpChecker } from "./checker.js";
import { setUpHandIn } from "./download.js";
import { setUpExplorer } from "./explorer.js";
import { setUpKata } from "./kata.js";
import { showProgress } from "./store.js";

for (const element of document.querySelectorAll(".arithmatex")) {
  // The text comes wrapped in \( \) or \[ \]. KaTeX would space a typed · as punctuation.
  const tex = element.textContent.trim().slice(2, -2).replaceAll("·", "\\cdot ");
  const displayMode = element.tagName === "DIV";
  // Braces keep a short formula on one line.
  const whole = displayMode || tex.length > 32 ? tex : `{${tex}}`;
  katex.render(whole, element, { displayMode, throwOnError: false, strict: "ignore" });
}

showProgress();
addEventListener("storage", showProgress);
addEventListener("pageshow", showProgress);
document.querySelectorAll(".kata").forEach(setUpKata);
document.querySelectorAll(".explorer").forEach(setUpExplorer);
document.querySelectorAll(".checker").forEach(setUpChecker);
document.querySelectorAll(".hand-in").forEach(setUpHandIn);
