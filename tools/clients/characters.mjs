// Plays each character in jobs.json, and writes where three.js puts its nodes and vertices.
import fs from "node:fs";
import path from "node:path";
import validator from "gltf-validator";
import * as THREE from "three";
import { BVHLoader } from "three/addons/loaders/BVHLoader.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

globalThis.ProgressEvent ??= class {};
const beside = (file, uri) => fs.readFileSync(path.join(path.dirname(file), decodeURI(uri)));
const vector = () => new THREE.Vector3();

async function load(job) {
  const bytes = new Uint8Array(fs.readFileSync(job.file));
  if (job.file.endsWith(".bvh")) {
    const { skeleton, clip } = new BVHLoader().parse(new TextDecoder().decode(bytes));
    return { root: skeleton.bones[0], clip, nodes: skeleton.bones, issues: [] };
  }
  const externalResourceFunction = async (uri) => new Uint8Array(beside(job.file, uri));
  const { messages } = (await validator.validateBytes(bytes, { externalResourceFunction })).issues;
  const manager = new THREE.LoadingManager().setURLModifier((uri) =>
    uri.startsWith("data:") ? uri : `data:;base64,${beside(job.file, uri).toString("base64")}`,
  );
  // Node cannot decode pictures.
  const blind = () => ({ name: "blind", loadTexture: async () => new THREE.Texture() });
  const loader = new GLTFLoader(manager).register(blind);
  const { scene, animations, parser } = await loader.parseAsync(bytes.buffer, "");
  const issues = messages.filter((m) => m.severity < 2 || m.code === "UNUSED_OBJECT");
  const nodes = await parser.getDependencies("node");
  return { root: scene, clip: animations[job.clip], nodes, issues: issues.map((m) => m.code) };
}

// three.js plays rounded keys as they are, and then they scale the mesh a little.
function normalize({ name, times, values }) {
  if (!name.endsWith("quaternion") || values.length !== 4 * times.length) return;
  for (let i = 0; i < values.length; i += 4) {
    new THREE.Quaternion().fromArray(values, i).normalize().toArray(values, i);
  }
}

async function play(job) {
  const { root, clip, nodes, issues } = await load(job);
  const mixer = new THREE.AnimationMixer(root);
  clip?.tracks.forEach(normalize);
  if (clip) mixer.clipAction(clip).play();
  const [places, vertices] = [[], []];
  for (const time of job.times) {
    mixer.setTime(time);
    root.updateMatrixWorld(true);
    places.push(nodes.map((node) => node.getWorldPosition(vector()).toArray()));
    const points = [];
    root.traverse((mesh) => {
      for (let i = 0; mesh.isMesh && i < mesh.geometry.attributes.position.count; i++) {
        points.push(mesh.getVertexPosition(i, vector()).applyMatrix4(mesh.matrixWorld).toArray());
      }
    });
    vertices.push(points);
  }
  return { places, vertices, issues };
}

const played = [];
for (const job of JSON.parse(fs.readFileSync("jobs.json")).files) played.push(await play(job));
fs.writeFileSync("played.json", JSON.stringify({ client: `three.js r${THREE.REVISION}`, played }));
