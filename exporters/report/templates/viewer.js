// The viewer is unpacked only on request, so the report opens at once and needs no WebGL to be read.
const button = document.getElementById("open-viewer");
button.hidden = false;
button.addEventListener("click", async () => {
  const open = document.querySelector("#view iframe");
  if (open) {
    open.remove();
    button.textContent = "Explore in 3D";
    return;
  }
  if (!window.DecompressionStream || !document.createElement("canvas").getContext("webgl")) {
    button.textContent = "This browser cannot show 3D";
    button.disabled = true;
    return;
  }
  const packed = Uint8Array.from(atob(document.getElementById("viewer-page").textContent), (c) => c.charCodeAt(0));
  const frame = document.createElement("iframe");
  frame.title = "The model in three dimensions";
  frame.srcdoc = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  button.before(frame);
  button.textContent = "Close 3D (drag to turn, scroll to zoom)";
});
