import { DARK, graphStyle, LIGHT, type Palette } from './drawing/theme.js';

const declared = (colours: Palette): string =>
  Object.entries(colours)
    .map(([name, colour]) => `--${name}: ${colour};`)
    .join(' ');

const VARIABLES = Object.fromEntries(Object.keys(LIGHT).map((name) => [name, `var(--${name})`])) as Palette;

export const PAGE_STYLE = `
:root { ${declared(LIGHT)} color-scheme: light }
:root[data-theme=dark] { ${declared(DARK)} color-scheme: dark }
* { box-sizing: border-box }
[hidden] { display: none !important }
body { margin: 0; height: 100vh; display: grid; grid-template: 'head head' auto 'main side' minmax(0, 1fr) / minmax(0, 1fr) 400px;
  font: 14px/1.45 -apple-system, 'Segoe UI', Roboto, Arial, sans-serif; color: var(--ink); background: var(--canvas) }
header { grid-area: head; display: flex; flex-wrap: wrap; gap: 2px 14px; align-items: baseline; padding: 11px 16px; border-bottom: 1px solid var(--border) }
h1 { margin: 0; font-size: 18px; overflow-wrap: anywhere }
header p { margin: 0 auto 0 0; color: var(--muted) }
h2 { margin: 0 0 8px; font-size: 14px; display: flex; gap: 8px; align-items: center }
p { margin: 6px 0; overflow-wrap: anywhere }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px }
button, input, .menu summary { font: inherit; color: inherit; accent-color: var(--accent) }
button, input[type=text], input[type=number], .menu summary { padding: 3px 10px; border: 1px solid var(--border); border-radius: 6px; background: var(--canvas) }
button, summary, label { cursor: pointer }
button:hover { border-color: var(--accent) }
button[aria-pressed=true] { background: var(--state); border-color: var(--accent) }
button.link { padding: 0 2px; border: 0; background: none; color: var(--accent); text-align: left }
button.link:hover { text-decoration: underline }
.muted { color: var(--muted) }
.problem { color: var(--bad) }
.row { display: flex; gap: 6px; align-items: center }
.row input[type=text] { flex: 1; min-width: 0 }
input[type=number] { width: 76px; font-weight: bold }

main { grid-area: main; display: flex; flex-direction: column; min-height: 0 }
.toolbar { display: flex; flex-wrap: wrap; gap: 6px 14px; align-items: center; padding: 8px 16px; font-size: 13px }
.toolbar label { display: flex; gap: 4px; align-items: center }
.toolbar .zoom { margin-left: auto }
.sheets { padding-bottom: 0; gap: 6px }
.menu { position: relative }
.menu div { position: absolute; z-index: 1; top: 32px; width: 380px; max-width: 70vw; max-height: 55vh; overflow: auto; padding: 8px 12px;
  background: var(--canvas); border: 1px solid var(--border); border-radius: 8px; box-shadow: 0 6px 24px #0003 }
.menu label { padding: 2px 0; overflow-wrap: anywhere }
.menu .muted { margin-left: auto; padding-left: 10px; white-space: nowrap }
#caption { margin: 0; padding: 6px 16px 8px; min-height: 32px; font-size: 12px; color: var(--muted) }

.drawing { flex: 1; min-height: 0; width: 100%; cursor: grab; outline-offset: -2px; user-select: none }
${graphStyle(VARIABLES)}
.drawing .state { cursor: pointer; outline: none }
.drawing .state:hover rect, .drawing .state:focus-visible rect { stroke-width: 4 }
.drawing .near path { stroke: var(--accent) }
.drawing .near polygon { fill: var(--accent) }
.drawing .faint.near { opacity: 1 }
.drawing .faint.near path { stroke-dasharray: 5 4; stroke-width: 1.3 }
.drawing .edge.taken path { stroke: var(--path); stroke-width: 2.6 }
.drawing .edge.taken polygon { fill: var(--path); stroke: var(--path) }
.drawing .state.taken rect { fill: var(--pathFill); stroke: var(--path) }
.drawing .edge.marked path { stroke: var(--bad); stroke-width: 2.2; stroke-dasharray: 6 2 }
.drawing .edge.marked polygon { fill: var(--bad); stroke: var(--bad) }
.drawing text.marked, .drawing text.marked .output { fill: var(--bad) }
.drawing .edge.current path { stroke-width: 3.4 }
.drawing .state.marked rect { fill: var(--badFill); stroke: var(--bad); stroke-dasharray: 5 2 }
.drawing .state.selected rect { fill: var(--accent); stroke: var(--accent) }
.drawing .state.selected rect + rect { stroke: var(--canvas) }
.drawing .state.selected.marked rect { fill: var(--bad); stroke: var(--bad); stroke-dasharray: none }
.drawing .state.selected:focus-visible rect { stroke: var(--ink) }
.drawing .state.selected text { fill: var(--canvas) }

aside { grid-area: side; overflow: auto; background: var(--panel); border-left: 1px solid var(--border); font-size: 13px }
aside section { padding: 14px 16px; border-bottom: 1px solid var(--border) }
.verdict { margin: 0 0 8px; padding: 8px 12px; border-radius: 6px; font-weight: bold; background: var(--state) }
.verdict.good { color: var(--path); background: var(--pathFill) }
.verdict.bad { color: var(--bad); background: var(--badFill) }
.verdict.doubtful { color: var(--doubt); background: var(--doubtFill) }
.caveat { margin: 8px 0; padding: 2px 0 2px 10px; border-left: 3px solid var(--doubt); white-space: pre-wrap }
.caveat strong { display: block; font-size: 12px; color: var(--doubt) }
#summary ul { margin: -4px 0 6px; padding-left: 18px }
table { width: 100%; margin-top: 6px; border-collapse: collapse; font-size: 12px }
th { text-align: left; font-weight: normal; color: var(--muted); white-space: nowrap }
th, td { padding: 3px 6px; vertical-align: top }
td { border-top: 1px solid var(--border); overflow-wrap: anywhere }
td:first-child { overflow-wrap: break-word; max-width: 180px }
td .link { padding: 0 }
td + td { min-width: 64px }
section > div td:last-child { min-width: 0; white-space: nowrap }
tr.differs td { background: var(--badFill) }
tr.differs td + td { color: var(--bad); font-weight: bold }
tr[aria-current=step] td { background: var(--pathFill) }
.finding { margin-top: 8px; padding: 8px 10px; background: var(--canvas); border: 1px solid var(--border); border-radius: 8px }
.finding > summary { font-weight: bold; overflow-wrap: anywhere }
pre { margin: 6px 0; padding: 6px 8px; max-height: 180px; overflow: auto; white-space: pre-wrap; overflow-wrap: anywhere; font-size: 12px;
  background: var(--panel); border-radius: 6px }
img { max-width: 100%; border: 1px solid var(--border); border-radius: 6px }
.chart { width: 100%; color: var(--muted) }
.chart text { font: 11px Arial, sans-serif; fill: var(--muted) }
.chart .domain, .chart .tick line { stroke: var(--border) }
.chart .area { fill: var(--state) }
.chart .line { fill: none; stroke: var(--accent); stroke-width: 2 }

@media (max-width: 860px) {
  body { height: auto; grid-template: 'head' auto 'main' 75vh 'side' auto / minmax(0, 1fr) }
  aside { border-left: 0; border-top: 1px solid var(--border) }
}
`;
