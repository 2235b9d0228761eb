// Loading and error states. Every page works without this file.
const failure = document.getElementById("request-failed");

document.addEventListener("htmx:beforeRequest", ({ detail }) => {
  failure.hidden = true;
  detail.target.setAttribute("aria-busy", "true");
  detail.xhr.addEventListener("loadend", () => detail.target.removeAttribute("aria-busy"));
});

for (const name of ["htmx:responseError", "htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(name, () => (failure.hidden = false));
}

failure.querySelector("button").addEventListener("click", () => (failure.hidden = true));

// A second press would be refused, and that refusal would hide the first one's success.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.getAttribute("method") !== "post" || event.defaultPrevented) return;
  if (form.ariaBusy) return event.preventDefault();
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), 5000); // a download leaves the page where it is
});
