/** A plane mesh of blocks with each triangle and quadrilateral cut into four, and its vertex fields interpolated. */
export function quartered(mesh) {
  const [count, numbers, parents] = [mesh.positions.length / 2, new Map(), []];
  const mean = (...vertices) => {
    const key = String(vertices.toSorted());
    if (!numbers.has(key)) numbers.set(key, count + parents.push(vertices) - 1);
    return numbers.get(key);
  };
  const cut = {
    segment: (a, b) => [a, mean(a, b), mean(a, b), b],
    triangle(a, b, c) {
      const [ab, bc, ca] = [mean(a, b), mean(b, c), mean(c, a)];
      return [a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca];
    },
    quadrilateral: (...corners) =>
      corners.flatMap((corner, at) => [
        corner,
        mean(corner, corners[(at + 1) % 4]),
        mean(...corners),
        mean(corner, corners[(at + 3) % 4]),
      ]),
  };
  const blocks = mesh.blocks.map(({ kind, nodes, tags }) => {
    const width = nodes.length / tags.length;
    const pieces = [...tags].flatMap((_, at) => cut[kind](...nodes.subarray(at * width, (at + 1) * width)));
    return { kind, nodes: pieces, tags: [...tags].flatMap((tag) => Array(pieces.length / nodes.length).fill(tag)) };
  });
  const extended = (values) => {
    const width = values.length / count;
    const at = (vertices, slot) =>
      vertices.reduce((total, vertex) => total + values[vertex * width + slot], 0) / vertices.length;
    return Float64Array.from([
      ...values,
      ...parents.flatMap((vertices) => Array.from({ length: width }, (_, slot) => at(vertices, slot))),
    ]);
  };
  const fields = mesh.fields.map((field) => ({ ...field, values: extended(field.values) }));
  return { dimension: 2, positions: extended(mesh.positions), blocks, tagNames: mesh.tagNames, fields };
}
