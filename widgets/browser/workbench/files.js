// Files to and from the user's computer, and whatever else replaces the drawing as a whole.

const LARGEST_UPLOAD = 9 * 2 ** 20; // a Jupyter server drops the connection at a message of 10 MiB

/** @typedef {import("./store.js").Store} Store */

/** Send a command that replaces the drawing, and say where any work has gone. @param {Store} app @param {string} name @param {object} [args] @param {object} [options] */
export async function replaceModel(app, name, args, options) {
  app.set({ slowFuse: false, search: "" });
  const reply = await app.command(name, args, options);
  const kept = reply?.kept ? "Your drawing was kept: Undo or Open → History brings it back. " : "";
  if (kept) app.set({ notice: { message: kept + reply.notice } });
  return reply;
}

/** Let the user pick a file, to open or with `tables` to fit the drawn graph to. @param {Store} app @param {boolean} tables */
export function chooseFile(app, tables) {
  const input = app.find("input[type=file]");
  input.onchange = () => {
    const [file] = input.files;
    if (file?.size > LARGEST_UPLOAD) {
      const message = `${file.name} is over 9 MB, too large to send this way. Put a model in the notebook's folder and open it there; for data, set bench.model = ag.fit(path).`;
      app.set({ notice: { message, error: true } });
    } else if (file) {
      const data = app.editor.tables.some((extension) => file.name.toLowerCase().endsWith(extension));
      if (tables || data) fitFile(app, file, tables ? "tables" : "model");
      else uploadFile(app, file);
    }
    input.value = "";
  };
  input.click();
}

/** @param {Store} app @param {File} file */
function uploadFile(app, file) {
  openModel(app, async (args) => {
    const buffers = [await file.arrayBuffer()];
    await replaceModel(app, "open", { filename: file.name, ...args }, { buffers });
  });
}

/** Open a model file of the notebook's folder. @param {Store} app @param {string} filename */
export function openSaved(app, filename) {
  openModel(app, (args) => replaceModel(app, "open_saved", { filename, ...args }));
}

/** Open a model, and offer its discrete part if it is refused for its other nodes. @param {Store} app @param {(args: object) => Promise<any>} open */
async function openModel(app, open) {
  await open({});
  if (!app.notice?.discretePart) return;
  app.set({ notice: { ...app.notice, action: ["Open the discrete part", () => open({ discrete_part: true })] } });
}

/** @param {Store} app @param {File} file @param {"model" | "network" | "tables"} what */
async function fitFile(app, file, what) {
  const buffers = [await file.arrayBuffer()];
  app.set({ notice: null, fitting: { filename: file.name, id: app.kernel.count + 1 } });
  const reply = await replaceModel(app, "fit", { filename: file.name, what }, { buffers, urgent: false });
  app.set({ fitting: null });
  if (reply) app.select([]); // so that the side panel shows the report
  if (reply && !reply.editable) {
    const message = `This is a model of measurements, which has no tables to edit. ${app.notice?.message ?? ""}`;
    app.set({ notice: { message, action: ["Fit a discrete network", () => fitFile(app, file, "network")] } });
  }
}

/** @param {Store} app */
export function cancelFit(app) {
  app.kernel.drop("fit", app.fitting.id);
  app.set({ fitting: null });
}

/** Download what a command returns. @param {Store} app @param {string} filename @param {string} name @param {object} args */
export async function downloadFromKernel(app, filename, name, args) {
  const result = await app.command(name, args, { urgent: false });
  if (result) download(filename, result.content);
}

/** @param {string} filename @param {BlobPart} content */
export function download(filename, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
