// The pad. What is drawn goes into the form's file box, so the server takes a drawing and a photo alike.

const form = document.getElementById("drawing");
const pad = form.querySelector("canvas");
const fileBox = form.querySelector("[type=file]");
const pen = Object.assign(pad.getContext("2d"), { lineWidth: 7, lineCap: "round", lineJoin: "round" });

function lineTo(event) {
  pen.lineTo((event.offsetX * pad.width) / pad.clientWidth, (event.offsetY * pad.height) / pad.clientHeight);
  pen.stroke();
}

pad.addEventListener("pointerdown", (event) => {
  pad.setPointerCapture(event.pointerId);
  pen.beginPath();
  lineTo(event);
});
pad.addEventListener("pointermove", (event) => pad.hasPointerCapture(event.pointerId) && lineTo(event));
pad.addEventListener("lostpointercapture", () => {
  // At once, unlike toBlob: the form may be sent straight after the last stroke.
  const bytes = Uint8Array.from(atob(pad.toDataURL().split(",")[1]), (char) => char.charCodeAt(0));
  const files = new DataTransfer();
  files.items.add(new File([bytes], "signature.png", { type: "image/png" }));
  fileBox.files = files.files;
});

const wipe = () => pen.clearRect(0, 0, pad.width, pad.height);
fileBox.addEventListener("change", wipe);
document.getElementById("clear").addEventListener("click", () => {
  wipe();
  fileBox.value = "";
});
