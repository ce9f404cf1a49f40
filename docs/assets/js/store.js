// A student's work in localStorage: under "armfp.kata.<name>", JSON with the keys
//   format  1
//   code    the answer's text; absent until it is first edited
//   status  "todo", "failed" or "passed", for that text
//   hints   how many hints have been shown
//   undo    the code and status that Reset replaced
// Unknown keys are kept. A record of a later format is never written to.

const FORMAT = 1;

export const keyOf = (name) => `armfp.kata.${name}`;

function parse(text) {
  try {
    const record = JSON.parse(text);
    const readable = record.format === FORMAT && typeof (record.code ?? "") === "string";
    return readable || record.format > FORMAT ? record : null;
  } catch {
    return null;
  }
}

function stored(name) {
  try {
    return localStorage.getItem(keyOf(name));
  } catch {
    return null;
  }
}

export function read(name) {
  const record = parse(stored(name));
  return { status: "todo", hints: 0, ...(record?.format === FORMAT ? record : {}) };
}

/** Merge changes into a record. Returns a warning if they could not be saved, or else "". */
export function write(name, changes) {
  const text = stored(name);
  const before = parse(text);
  if (before?.format > FORMAT) {
    return "Your saved work is from a newer version of this site, so it is left untouched and " +
      "these edits are not saved. Reload the page to upgrade, or use Download.";
  }
  try {
    if (text !== null && !before) localStorage.setItem(`${keyOf(name)}.damaged`, text);
    localStorage.setItem(keyOf(name), JSON.stringify({ ...before, ...changes, format: FORMAT }));
    return "";
  } catch {
    return "This browser is not saving your work: its storage is full or switched off. " +
      "Use Download before you leave.";
  }
}

/** Mark each element that stands for a kata with that kata's status. */
export function showProgress() {
  for (const element of document.querySelectorAll("[data-kata]")) {
    element.dataset.status = read(element.dataset.kata).status;
  }
}
