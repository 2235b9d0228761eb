// Loading and error states for htmx. Every page works without this file.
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
