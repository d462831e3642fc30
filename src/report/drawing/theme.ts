import { FONT_SIZE } from './labels.js';

export const LIGHT = {
  canvas: '#ffffff',
  panel: '#f6f8fa',
  border: '#d8dee6',
  ink: '#1b2430',
  muted: '#5b6878',
  line: '#7a8798',
  faint: '#d5dce5',
  state: '#eaf1fd',
  accent: '#1f62d0',
  path: '#0a7d64',
  pathFill: '#d9f5ec',
  bad: '#c4302b',
  badFill: '#fdeceb',
  doubt: '#855400',
  doubtFill: '#fff1cc',
};

export type Palette = typeof LIGHT;

export const DARK: Palette = {
  canvas: '#0f141b',
  panel: '#161d27',
  border: '#2b3644',
  ink: '#e6ebf2',
  muted: '#9aa8b9',
  line: '#7f8ea3',
  faint: '#2c3847',
  state: '#17294a',
  accent: '#79aaff',
  path: '#4fd6b0',
  pathFill: '#10382f',
  bad: '#ff8a80',
  badFill: '#401d1e',
  doubt: '#f2c35c',
  doubtFill: '#3a2e10',
};

/** With plain colours, for many programs that show an SVG file know no CSS variables. */
export function graphStyle(colour: Palette): string {
  return `
.drawing text { font: ${FONT_SIZE}px Arial, 'Liberation Sans', Helvetica, sans-serif; text-anchor: middle; fill: ${colour.ink} }
.drawing .output { fill: ${colour.muted}; font-weight: normal }
.drawing path { fill: none; stroke: ${colour.line}; stroke-width: 1.3 }
.drawing polygon { fill: ${colour.line} }
.drawing .edge text { paint-order: stroke; stroke: ${colour.canvas}; stroke-width: 3; stroke-linejoin: round }
.drawing .faint path { stroke: ${colour.faint}; stroke-width: 1 }
.drawing .faint polygon { fill: ${colour.faint} }
.drawing .state rect { fill: ${colour.state}; stroke: ${colour.accent}; stroke-width: 1.5 }
.drawing .state text { font-weight: bold }
.drawing .state text.output { font-weight: normal }
.drawing .sink rect { fill: ${colour.panel}; stroke: ${colour.line} }
.drawing .start path { stroke: ${colour.accent} }
.drawing .start polygon { fill: ${colour.accent} }`;
}
