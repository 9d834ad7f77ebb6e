import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const EXAMPLES = fileURLToPath(new URL("../../examples", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "preflow-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

function preflow(...words) {
  return execFileSync(process.env.PREFLOW, words, { cwd: EXAMPLES, encoding: "utf8", stdio: "pipe" });
}

function generated(name, ...words) {
  preflow("generate", ...words, "--output", join(folder, name));
  return join(folder, name);
}

/** Runs `check` on the page for `words`, and fails on any error, dialog or request. */
async function onPage(words, check, options = {}) {
  const file = join(folder, "page.html");
  preflow("explain", ...words, "--output", file);
  const [page, url, troubles] = [
    await browser.newPage({ reducedMotion: "reduce", ...options }),
    pathToFileURL(file).href,
    [],
  ];
  page.on("console", (message) => troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.stack));
  page.on("dialog", (dialog) => troubles.push(dialog.message()));
  page.on("request", (request) => request.url() !== url && troubles.push(request.url()));
  await page.goto(url);
  try {
    await check(page);
  } finally {
    await page.close();
    assert.deepEqual(troubles, []);
  }
}

const position = async (page) => (await page.textContent("#position")).split(" of ").map(Number);

async function stepToTheEnd(page) {
  const [captions, [, last]] = [[await page.textContent("#caption")], await position(page)];
  while (captions.length <= last) {
    await page.keyboard.press("ArrowRight");
    captions.push(await page.textContent("#caption"));
  }
  assert.deepEqual(await position(page), [last, last]);
  return captions.join("\n");
}

const ENGINES = ["auto", "parallel", "highest-label", "fifo", "dinic", "pseudoflow", "ibfs"];
const CASES = [
  ...ENGINES.map((engine) => ["pipes.max", "--engine", engine]),
  ["pipes.max", "--undirected", "--cut", "largest"],
  ["pipes.max", "--float"],
  ["canals.csv", "-s", "spring", "-t", "town", "-t", "farm"],
  [generated("mesh.max", "mesh", "--width", "6", "--levels", "9"), "--engine", "parallel"],
];

for (const words of CASES) {
  test(`the last frame shows the answer of solve: ${words.join(" ")}`, () =>
    onPage(words, async (page) => {
      const { value, flows, source_side, cut_arcs } = JSON.parse(preflow("solve", ...words, "--flows", "--json"));
      assert.equal(await page.textContent("#value"), String(value));
      assert.equal(await page.locator("table.cut tbody tr").count(), cut_arcs.length);
      const captions = await stepToTheEnd(page);
      assert.match(captions, /Minimum cut[^\n]*$/);
      assert.doesNotMatch(captions, /undefined|null|NaN/);
      assert.deepEqual((await page.locator("#flows .flow").allTextContents()).map(Number), flows);
      const labels = await page.locator("#stage .label").allTextContents();
      assert.deepEqual(labels.map(Number.parseFloat), flows.map(Math.abs));
      assert.deepEqual(await page.locator(".inside .name").allTextContents(), source_side.map(String));
      assert.equal(await page.locator(".arc.across").count(), cut_arcs.length);
      assert.equal(await page.locator(".holding").count(), 0);
    }));
}

test("each kind of step has a caption", () =>
  onPage(["pipes.max", "--engine", "parallel"], async (page) => {
    const captions = await stepToTheEnd(page);
    for (const kind of [
      /Sweep 1, push\. 2 pushes at once/,
      /relabel\. /,
      /Gap\. Height \d/,
      /Global relabel\./,
      /Return\./,
    ]) {
      assert.match(captions, kind);
    }
  }));

test("the controls work by mouse and keyboard", () =>
  onPage(["pipes.max"], async (page) => {
    const [picture, [, last]] = [() => page.innerHTML("#stage"), await position(page)];
    const first = await picture();
    await page.clock.install();
    for (const [act, step] of [
      [() => page.click("#next"), 1],
      [() => page.keyboard.press("End"), last],
      [() => page.click("#back"), last - 1],
      [() => page.locator("#slider").fill("3"), 3],
      [() => page.keyboard.press("ArrowLeft"), 2],
      [() => page.keyboard.press(" "), 3],
      [() => page.clock.runFor(2300), 5],
      [() => page.click("#play"), 5],
      [() => page.clock.runFor(5000), 5],
      [() => page.keyboard.press("Home"), 0],
    ]) {
      await act();
      assert.equal((await position(page))[0], step, String(act));
    }
    assert.equal(await picture(), first);
  }));

test("names are text, and the page fits a phone in the dark", () => {
  const names = [
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(2)>",
    "<!-- @@data@@ &amp; '",
    "w".repeat(100),
  ];
  const file = join(folder, "<b>@@style@@.tsv");
  writeFileSync(
    file,
    names
      .slice(1)
      .map((name, index) => `${names[index]}\t${name}\t${3 - index}\n`)
      .join(""),
  );
  const phone = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };
  return onPage(
    [file, "--no-header", "-s", names[0], "-t", names[3]],
    async (page) => {
      assert.match(await page.title(), /^<b>@@style@@/);
      assert.deepEqual(await page.locator("#stage title").allTextContents(), names);
      assert.deepEqual(await page.locator("table.cut td").allTextContents(), [names[2], names[3], "1"]);
      assert.ok((await stepToTheEnd(page)).includes(names[1]));
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
      assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(18, 23, 30)");
    },
    phone,
  );
});

test("a large network gets charts and no animation", () =>
  onPage([generated("large.max", "mesh", "--width", "60", "--levels", "60"), "--engine", "parallel"], async (page) => {
    assert.equal(await page.isVisible("#animation"), false);
    assert.deepEqual(await page.locator("#charts h3").allTextContents(), [
      "Active vertices",
      "Delivered flow",
      "Heights",
      "Time by phase",
    ]);
    assert.ok((await page.locator(".mark").count()) >= 3);
    assert.doesNotMatch(await page.innerHTML("#course"), /NaN|undefined/);
  }));
