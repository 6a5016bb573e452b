// Taking a photo: upright, shrunk, and with nothing of the camera's metadata.

import { ask, h, onSite, t } from "./dom.js";
import { about, changed, enqueue, photoOf } from "./state.js";
import { syncWithin } from "./sync.js";

const LONGEST_SIDE_PX = 1600;
const QUALITY = 0.82;
/** By entry: null while it is being read. */
const previews = new Map();
// One for the page, so that redrawing a list while the camera is open loses nothing.
const chooser = h("input", { type: "file", accept: "image/*", capture: "environment", hidden: true });
document.body.append(chooser);

/** An <img> applies the EXIF orientation in every browser; createImageBitmap does not. */
async function shrunk(file) {
  const image = h("img", { src: URL.createObjectURL(file) });
  try {
    await image.decode();
    const scale = Math.min(1, LONGEST_SIDE_PX / Math.max(image.naturalWidth, image.naturalHeight));
    const canvas = h("canvas", { width: Math.ceil(image.naturalWidth * scale), height: Math.ceil(image.naturalHeight * scale) });
    const context = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff", imageSmoothingQuality: "high" });
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    // As bytes: Safari can lose a Blob that is kept in IndexedDB.
    return await (await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", QUALITY))).arrayBuffer();
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

export function takePhoto(sheet, readingId, summary, afterwards) {
  chooser.onchange = async () => {
    const [file] = chooser.files;
    chooser.value = "";
    if (!file) return;
    afterwards();
    const bytes = await shrunk(file).catch(() => null);
    if (bytes) {
      enqueue({ type: "photo", ...about(sheet), reading_id: readingId, summary }, bytes);
      syncWithin();
    } else {
      ask({ title: t("The photo was not saved", "照片未保存"), text: t("This file is not a picture that the tablet can read. Take it again.", "该文件不是本机能读取的图片，请重新拍摄。"), yes: t("OK", "知道了") });
    }
  };
  chooser.click();
}

export function queuedThumbnail(entry) {
  if (!previews.has(entry.id)) {
    previews.set(entry.id, null);
    photoOf(entry.id).then((bytes) => previews.set(entry.id, URL.createObjectURL(new Blob([bytes], { type: "image/jpeg" })))).then(() => changed(), () => {});
  }
  return h("img.thumb.local", { src: previews.get(entry.id), alt: t("Photo, only on this tablet", "照片，仅在本机") });
}

export const serverThumbnail = (id, isOnline) => (isOnline
  ? h("a", { href: onSite(`documents/${id}`) }, h("img.thumb", { src: onSite(`documents/${id}`), alt: t("Photo", "照片"), loading: "lazy" }))
  : h("span.thumb", t("Photo", "照片")));
