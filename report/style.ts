import { GREEN, RED } from './colours.js';
import { Markup } from './markup.js';

export const STYLE = new Markup(`
:root { color-scheme: light dark; --ground: #f4f5f7; --card: #fff; --text: #1b2130; --soft: #5d6675; --line: #e0e3e9;
  --advice: #fff8e6; --amber: #c98700 }
@media (prefers-color-scheme: dark) { :root { --ground: #101319; --card: #191d26; --text: #e5e8ee; --soft: #9ca5b4;
  --line: #2b313d; --advice: #292315; --amber: #e3a92c } }
* { box-sizing: border-box }
body { margin: 0 auto; padding: 24px 20px 40px; max-width: 1120px; background: var(--ground); color: var(--text);
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 22px }
h2 { margin: 0 0 2px; font-size: 16px }
h3 { margin: 0; font-size: 14px }
p { margin: 0 }
code { font: 12.5px ui-monospace, monospace }
.hint { color: var(--soft); font-size: 13px }
h2 + .hint { margin-bottom: 10px }
section, .totals div { background: var(--card); border: 1px solid var(--line); border-radius: 10px }
section { margin-top: 12px; padding: 14px 18px; min-width: 0 }
.totals { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px; margin: 14px 0 0 }
.totals div { padding: 10px 14px }
.totals dt { color: var(--soft); font-size: 13px }
.totals dd { margin: 0 }
.totals b { display: block; font-size: 22px; line-height: 1.25 }
.made b { color: ${RED} }
.avoided b { color: ${GREEN} }
#advice { background: var(--advice); border-color: var(--amber) }
#failures { border-color: ${RED} }
#failures h2 { color: ${RED} }
ul { margin: 4px 0 0; padding: 0; list-style: none }
li { padding: 6px 0; white-space: pre-line }
li + li { border-top: 1px solid var(--line) }
#advice li code { display: block; font-weight: 700 }
.beside { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); gap: 0 12px }
.beside > div { display: flex; flex-direction: column; min-width: 0 }
.beside > div > :last-child { flex: 1 }
.pairs { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 0 12px }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: 14px 24px }
figure { margin: 0 }
h3 .hint { font-weight: 400 }
figure h3 .hint { display: block; min-height: 1lh }
svg { display: block; max-width: 100%; height: auto }
.plan { margin: 0 auto }
.timeline { min-width: 760px }
.scroll { overflow-x: auto }
.keys { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 0 0 10px; font-size: 13px }
.key i { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 3px }
.skew { color: ${RED}; font-size: 13px }
table { width: 100%; margin-top: 6px; border-collapse: collapse; font-variant-numeric: tabular-nums }
th { color: var(--soft); font-size: 12px; font-weight: 500; text-align: left; white-space: nowrap }
th, td { padding: 4px 14px 4px 0 }
th:last-child, td:last-child { padding-right: 0 }
td { border-top: 1px solid var(--line); min-width: 4em; overflow-wrap: break-word }
td .key { white-space: nowrap }
#top td { overflow-wrap: anywhere }
#top .scroll + .scroll { margin-top: 10px }
.number { text-align: right; white-space: nowrap }
.wide { width: 16% }
#top .wide { width: 33% }
.meter, .meter i { display: block; height: 8px; border-radius: 4px }
@media (max-width: 600px) { #timeline td:not(:first-child, :nth-last-child(2)),
  #timeline th:not(:first-child, :nth-last-child(2)) { display: none } #top .wide { width: 15% } td .key { white-space: normal } }
@media (max-width: 900px) { .beside { display: block } body { padding: 14px 10px } section { padding: 12px } }
`);
