// node web_ifc.cjs MODEL.ifc RESULT.json [FACETS]: what web-ifc draws and reads for each element.
const fs = require("fs");
const WebIFC = require("web-ifc");

function signedVolume(vertices, indices, m) {
  const corner = (index) => {
    const [x, y, z] = vertices.subarray(6 * index);
    return [0, 1, 2].map((row) => m[row] * x + m[4 + row] * y + m[8 + row] * z);
  };
  let volume = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((step) => corner(indices[at + step]));
    for (const i of [0, 1, 2]) volume += a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]);
  }
  return volume / 6;
}

async function main() {
  const api = new WebIFC.IfcAPI();
  await api.Init();
  const settings = process.argv[4] ? { CIRCLE_SEGMENTS: Number(process.argv[4]) } : undefined;
  const model = api.OpenModel(new Uint8Array(fs.readFileSync(process.argv[2])), settings);
  const elements = new Map();
  api.StreamAllMeshes(model, (mesh) => {
    const element = { colours: [], volume: 0 };
    for (let index = 0; index < mesh.geometries.size(); index++) {
      const { color, geometryExpressID, flatTransformation } = mesh.geometries.get(index);
      const geometry = api.GetGeometry(model, geometryExpressID);
      const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
      const indices = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
      element.colours.push([color.x, color.y, color.z, color.w]);
      element.volume += signedVolume(vertices, indices, flatTransformation);
    }
    elements.set(mesh.expressID, element);
  });
  const byGuid = {};
  for (const [id, element] of elements) {
    const line = api.GetLine(model, id);
    const sets = await api.properties.getPropertySets(model, id, true);
    const verdict = sets.find((set) => set.Name.value === "RailBIM_Verdict").HasProperties;
    const values = Object.fromEntries(verdict.map((each) => [each.Name.value, each.NominalValue.value]));
    byGuid[line.GlobalId.value] = { ...element, name: line.Name.value, verdict: values };
  }
  fs.writeFileSync(process.argv[3], JSON.stringify(byGuid));
}

main();
