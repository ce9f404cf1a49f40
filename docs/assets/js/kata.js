// A kata in the page. Its markup comes from docs/_build/pages/katas.py.

import { download } from "./download.js";
import { createEditor } from "./editor.js";
import { Controls, Stopped } from "./python.js";
import * as store from "./store.js";

const USES_MATHEMATICS = /\b(armfp|mpmath|networkx|sympy)\b/;
const STATUS_WORDS = { todo: "not started", running: "running", failed: "failed", passed: "passed" };

class Kata {
  constructor(root) {
    this.root = root;
    this.name = root.dataset.kata;
    Object.assign(this, JSON.parse(this.find("script").textContent));
    this.hints = [...root.querySelectorAll(".kata-hint")];
    this.tasks = [...root.querySelectorAll(".kata-task")];
    this.showHints(store.read(this.name).hints);
    const actions = ["hint", "download", "run", "reset", "undo"];
    for (const action of actions) this.button(action)?.addEventListener("click", () => this[action]());
  }

  find = (selector) => this.root.querySelector(selector);
  button = (action) => this.find(`[data-action=${action}]`);
  code = () => this.editor?.getValue() ?? store.read(this.name).code ?? this.stub;

  async addEditor() {
    this.controls = new Controls(this.root);
    const options = { value: this.code(), label: `Your answer, ${this.name}.py`, run: () => this.run() };
    try {
      this.editor = await createEditor(this.find(".kata-editor"), options);
    } catch {
      return this.controls.say("The editor could not be downloaded. Reload the page.");
    }
    this.editor.on("change", (_, { origin }) => {
      if (origin !== "setValue") this.save({ code: this.code(), status: "todo" });
    });
    this.root.addEventListener("toggle", () => this.editor.refresh());
    this.button("undo").hidden = !store.read(this.name).undo;
    // The same kata may be open in another tab.
    addEventListener("storage", ({ key }) => {
      const { code = this.stub } = store.read(this.name);
      if (key === store.keyOf(this.name) && code !== this.code()) this.editor.setValue(code);
    });
  }

  save(changes) {
    this.find(".kata-warning").textContent = store.write(this.name, changes);
    store.showProgress();
  }

  showHints(count) {
    this.shown = Math.min(count, this.hints.length);
    this.hints.forEach((hint, index) => (hint.hidden = index >= this.shown));
    const left = this.hints.length - this.shown;
    this.button("hint").textContent = left ? `Hint (${left} left)` : "No more hints";
    this.button("hint").setAttribute("aria-disabled", !left);
    this.root.classList.toggle("out-of-hints", !left);
  }

  hint() {
    this.showHints(this.shown + 1);
    this.save({ hints: this.shown });
  }

  download() {
    download(`${this.name}.py`, this.code());
  }

  reset() {
    if (this.code() === this.stub) return this.controls.say("This is the starting code already.");
    this.swapIn({ code: this.stub, status: "todo" });
    this.controls.say("Back to the starting code. “Undo reset” brings your answer back.");
  }

  undo() {
    this.swapIn(this.replaced ?? store.read(this.name).undo);
    this.controls.say("Your earlier answer is back.");
  }

  /** Replace the answer, and keep the one that it replaces unless that is the stub. */
  swapIn({ code, status }) {
    const now = { code: this.code(), status: store.read(this.name).status };
    this.replaced = now.code === this.stub ? null : now;
    this.editor.setValue(code);
    this.save({ code, status, undo: this.replaced });
    this.button("undo").hidden = !this.replaced;
    if (!this.replaced) this.button("reset").focus();
    this.find(".kata-tasks").hidden = true;
  }

  showTask(task, status, message = "") {
    task.dataset.outcome = status;
    task.querySelector(".kata-outcome").textContent = STATUS_WORDS[status] ?? "";
    // A syntax error fails every task in the same words: once is enough.
    const earlier = this.tasks.slice(0, this.tasks.indexOf(task));
    const said = earlier.some((other) => other.querySelector("pre").textContent === message);
    task.querySelector("pre").textContent = said ? "" : message;
  }

  async run() {
    if (this.controls.busy) return;
    const source = this.code();
    const mathematics = this.mathematics || USES_MATHEMATICS.test(source);
    for (const task of this.tasks) this.showTask(task, "waiting");
    this.find(".kata-tasks").hidden = false;
    const listen = ({ task, outcome }) =>
      this.showTask(this.tasks[task - 1], outcome?.status ?? "running", outcome?.message);
    try {
      const request = { job: "grade", kata: this.name, source, mathematics };
      const { status, tasks } = await this.controls.ask(request, listen);
      const passed = tasks.filter((task) => task.status === "passed").length;
      this.controls.say(`${passed} of ${tasks.length} tasks passed.`);
      if (source === this.code()) this.save({ code: source, status });
    } catch (error) {
      const task = this.find("[data-outcome=running]");
      const advice = "This task was still running. Is there an endless loop?";
      if (task) this.showTask(task, "failed", error instanceof Stopped ? advice : "");
      this.controls.say(error.message);
    }
  }
}

export function setUpKata(root) {
  const kata = new Kata(root);
  const edit = () => root.open && kata.button("run") && !kata.controls && kata.addEditor();
  const reveal = () => location.hash === `#${root.id}` && (root.open = true);
  const { code = kata.stub, status } = store.read(kata.name);
  if (code !== kata.stub && status !== "passed") root.open = true;
  root.addEventListener("toggle", edit);
  addEventListener("hashchange", reveal);
  reveal();
  edit();
}
