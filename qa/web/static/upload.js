// A browser empties a file input when the page reloads. So that a question about the file can be answered without
// choosing it again, the form is sent from here, and only the form is replaced by the server's reply.

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.id !== "upload") return;
  event.preventDefault();
  const button = form.querySelector("button");
  button.disabled = true;
  try {
    // The redirect is not followed here, since that would use up its one-time message.
    const reply = await fetch(form.action, { method: "POST", body: new FormData(form), redirect: "manual" });
    if (reply.type === "opaqueredirect") return location.assign(form.dataset.done);
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    const answered = page.getElementById("upload");
    if (!answered) return form.submit();
    answered.querySelector("[type=file]").replaceWith(form.querySelector("[type=file]"));
    form.replaceWith(answered);
  } catch {
    form.submit(); // let the browser say what is wrong; sending a file twice adds nothing
  } finally {
    button.disabled = false;
  }
});
