import { bundle } from "./bundle.mjs";

export default async function setup() {
  await bundle();
}
