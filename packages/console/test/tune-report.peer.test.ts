import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { burstyFills, prepare } from "../../cli/test/tune-support.ts";
import { launchChromium } from "./chromium.ts";

const MARKUP = `</script><img src=x onerror="window.ran=1">&amp;`;
const CONFIG = { thresholds: { periodMs: 2000, percentage: 150, volume: 200 } };

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

async function openReport(fills, ...flags) {
  const { dir, tune } = prepare(CONFIG, fills);
  const tuning = JSON.parse((await tune("--out", "report.html", "--format", "json", ...flags)).stdout);
  const url = pathToFileURL(join(dir, "report.html")).href;
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("request", (request) => request.url() === url || troubles.push(request.url()));
  await page.goto(url);
  return { page, tuning, troubles };
}

test("hundreds of classes can be searched, sorted and chosen, and a name with markup stays text", async () => {
  const classes = Array.from({ length: 130 }, (_, index) => `R${index}X`);
  const fills = burstyFills({ badges: ["MM01", MARKUP], classes, bursts: 300 });
  const { page, tuning, troubles } = await openReport(fills, "--budget", "2");
  const rows = page.locator("#list tbody tr");
  expect(tuning.classes.length).toBeGreaterThan(200);
  expect(await rows.count()).toBe(tuning.classes.length);
  expect(await page.locator(".lead").textContent()).toContain(`the proposed ones give ${tuning.proposed.purges} and`);

  await page.getByRole("button", { name: "Class", exact: true }).click();
  expect(await rows.first().locator("th").textContent()).toBe("R0X");
  await page.getByRole("searchbox").fill("r77x <img");
  expect(await rows.count()).toBe(1);
  await page.keyboard.press("Enter");
  expect(await page.locator("#class h2 bdi").allTextContents()).toEqual(["R77X", MARKUP]);
  const { proposed } = tuning.classes.find((tuned) => tuned.class === "R77X" && tuned.badge === MARKUP);
  expect(await page.locator("#class tr", { hasText: "Volume" }).locator("td.is-proposed").textContent()).toBe(
    String(proposed.thresholds.volume),
  );
  expect(await page.locator("#class svg.plot").count()).toBe(20);
  expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);

  await page.setViewportSize({ width: 360, height: 700 });
  expect(await page.evaluate(() => [document.documentElement.scrollWidth, document.images.length, window.ran])).toEqual(
    [360, 0, undefined],
  );
  expect(troubles).toEqual([]);
}, 240_000);

test.each([
  [0, "nothing to tune"],
  [1, "Add --budget"],
])("a report of %i fills says what to do next, and what a replay cannot know", async (count, advice) => {
  const { page, troubles } = await openReport(burstyFills({}).slice(0, count));
  const text = await page.locator("main").innerText();
  expect(text).toContain(advice);
  expect(text).toContain("The market would have reacted");
  expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
  expect(troubles).toEqual([]);
});
