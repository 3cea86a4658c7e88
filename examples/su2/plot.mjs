// The lift against the round, as SVG.

export function plot(lifts) {
  const [low, high] = [Math.floor(Math.min(...lifts) * 100 - 1), Math.ceil(Math.max(...lifts) * 100 + 1)];
  const x = (round) => 70 + (390 * round) / (lifts.length - 1);
  const y = (lift) => (200 - (180 * (100 * lift - low)) / (high - low)).toFixed(1);
  const step = Math.ceil((high - low) / 6);
  const levels = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, level) => (low + level * step) / 100);
  const rule = (lift) =>
    `<path d="M60 ${y(lift)}H470" stroke="#ddd"/><text x="54" y="${y(lift)}" dy="4" text-anchor="end">${lift.toFixed(2)}</text>`;
  const mark = (lift, round) =>
    `<circle cx="${x(round)}" cy="${y(lift)}" r="4" fill="#1565c0"/><text x="${x(round)}" y="218">${round}</text>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 480 245" width="480" font-family="sans-serif" font-size="12" text-anchor="middle">
<title>Lift coefficient against round of adaptation</title>
<rect width="480" height="245" fill="#fff"/>
${levels.map(rule).join('\n')}
<polyline points="${lifts.map((lift, round) => `${x(round)},${y(lift)}`).join(' ')}" fill="none" stroke="#1565c0" stroke-width="2"/>
${lifts.map(mark).join('\n')}
<text x="265" y="238">Round of adaptation</text>
<text transform="translate(14 110) rotate(-90)">Lift coefficient</text>
</svg>
`;
}
