// Answers as files, named as `armfp kata check` and `armfp grade` expect them.

import { read } from "./store.js";

export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The home page's button, which zips the saved answer of each kata that the page lists. */
export function setUpHandIn(root) {
  const status = root.querySelector("[role=status]");
  root.querySelector("button").addEventListener("click", async () => {
    const names = [...document.querySelectorAll("[data-kata]")].map((link) => link.dataset.kata);
    const answered = names.filter((name) => read(name).code !== undefined);
    if (!answered.length) return void (status.textContent = "This browser has no answers saved yet.");
    try {
      const { strToU8, zipSync } = await import("../vendor/fflate/esm/browser.js");
      const files = answered.map((name) => [`${name}.py`, strToU8(read(name).code)]);
      download("armfp-answers.zip", zipSync(Object.fromEntries(files)));
      status.textContent = `armfp-answers.zip holds your work on ${files.length} of the katas.`;
    } catch {
      status.textContent = "The zip file could not be made. Check your connection and reload.";
    }
  });
}
