// Makes the manual's pictures of the report. With a folder, it puts whole pages there instead, light, dark and narrow.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchChromium } from './chromium.mjs';
import { writeSampleReports } from './report-samples.mjs';

const DOCS = fileURLToPath(new URL('../docs', import.meta.url));
const WIDE = { width: 1120, height: 900 };
const VIEWS = {
  light: { viewport: WIDE },
  dark: { viewport: WIDE, colorScheme: 'dark' },
  narrow: { viewport: { width: 390, height: 800 } },
};

async function shoot(report, view, { path, toPlan = false }) {
  const page = await browser.newPage(view);
  await page.goto(pathToFileURL(report).href);
  const { y, height } = await page.locator('#plan').boundingBox();
  const clip = toPlan ? { x: 0, y: 0, width: view.viewport.width, height: y + height + 11 } : undefined;
  await page.screenshot({ path, clip, fullPage: true });
  await page.close();
}

const [target] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'shuffless-pictures-'));
const browser = await launchChromium();
try {
  const reports = await writeSampleReports(folder);
  if (target === undefined) {
    await shoot(reports.textbook, VIEWS.light, { path: join(DOCS, 'report.png'), toPlan: true });
    await shoot(reports.skew, VIEWS.light, { path: join(DOCS, 'report-skew.png'), toPlan: true });
  } else {
    mkdirSync(target, { recursive: true });
    for (const [name, report] of Object.entries(reports)) {
      for (const [look, view] of Object.entries(VIEWS)) {
        await shoot(report, view, { path: join(target, `${name}-${look}.png`) });
      }
    }
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
