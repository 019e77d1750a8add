// Fetches each instrument's model when it is first on screen, and again when it changes.
import { get } from "./api.js";
import { reading } from "./format.js";
import { layOut } from "./layout.js";

const models = new Map();

export async function loadModels(instruments) {
  const outdated = instruments.filter(
    ({ name, revision, detail }) => detail && models.get(name)?.revision !== revision,
  );
  await Promise.all(
    outdated.map(async ({ name }) => {
      const { revision, points } = await get("model", { instrument: name });
      models.set(name, { revision, tags: points.map((tag, index) => ({ ...tag, index })) });
    }),
  );
}

/** The tags that this unit has, and their layout: the same object for as long as they stay. */
export function fitted({ name, revision, detail }) {
  const model = models.get(name);
  if (!detail || model?.revision !== revision) return undefined;
  const tags = model.tags.filter(
    (tag) => reading(detail.values[tag.index]).status !== "Bad_NotSupported",
  );
  const key = tags.map((tag) => tag.index).join();
  if (model.fitted?.key !== key) model.fitted = { key, tags, ...layOut(tags) };
  return model.fitted;
}
