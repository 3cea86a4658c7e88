/** Three thin rings of quadrilaterals on the unit circle, tagged 7, and eight of triangles. The field `x` is x. */
export function hybridRing() {
  const radii = [1, 1.01, 1.04, 1.12, ...Array.from({ length: 8 }, (_, ring) => 1.12 * 1.18 ** (ring + 1))];
  const spokes = [...Array(32).keys()];
  const at = (ring, spoke) => 32 * ring + (spoke % 32);
  const positions = radii.flatMap((radius) =>
    spokes.flatMap((spoke) => [Math.cos, Math.sin].map((part) => radius * part((Math.PI * spoke) / 16))),
  );
  const cells = radii
    .slice(1)
    .flatMap((_, ring) => spokes.map((k) => [at(ring, k), at(ring + 1, k), at(ring + 1, k + 1), at(ring, k + 1)]));
  const rim = (ring) => spokes.flatMap((spoke) => [at(ring, spoke), at(ring, spoke + 1)]);
  return {
    dimension: 2,
    positions,
    blocks: [
      { kind: 'quadrilateral', nodes: cells.slice(0, 96).flat() },
      { kind: 'triangle', nodes: cells.slice(96).flatMap(([a, b, c, d]) => [a, b, c, a, c, d]) },
      { kind: 'segment', nodes: [...rim(0), ...rim(11)], tags: [...Array(32).fill(7), ...Array(32).fill(1)] },
    ],
    fields: [{ name: 'x', values: positions.filter((_, slot) => slot % 2 === 0) }],
  };
}
