// A headless Chromium: the one that SHUFFLESS_CHROMIUM names, an installed one, or one from apt.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';

const PLACES = [
  '/usr/bin/chromium',
  '/usr/bin/google-chrome',
  '/usr/bin/chromium-browser',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const isRoot = process.getuid?.() === 0;

function install() {
  if (!isRoot || !existsSync('/usr/bin/apt-get')) {
    throw new Error('No Chromium was found. Install Chromium or Chrome, or set SHUFFLESS_CHROMIUM to its path');
  }
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  execFileSync('apt-get', ['update', '-qq'], options);
  execFileSync('apt-get', ['install', '-qq', '--no-install-recommends', 'chromium', 'fonts-liberation'], options);
  return PLACES[0];
}

export function launchChromium() {
  const executablePath = process.env.SHUFFLESS_CHROMIUM ?? PLACES.find((place) => existsSync(place)) ?? install();
  // Chromium's sandbox does not start as root.
  return chromium.launch({ executablePath, chromiumSandbox: !isRoot });
}
