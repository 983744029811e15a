const width = 320;

/** Shows a picture that is still on its way. An img would need a blob address, which the Content-Security-Policy refuses. */
export async function drawPreview(file: File, frame: Element | null): Promise<void> {
  const picture = file.type.startsWith("image/") && (await createImageBitmap(file, { resizeWidth: width }).catch(() => undefined));
  if (!picture) return;
  const canvas = Object.assign(document.createElement("canvas"), { width: picture.width, height: picture.height });
  canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(picture);
  frame?.replaceChildren(canvas);
}
